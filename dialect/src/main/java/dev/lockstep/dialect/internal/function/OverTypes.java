package dev.lockstep.dialect.internal.function;

import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;

/**
 * Lets every call with OVER be NULL, but for counts and ranks. Calcite's validator and converter
 * each guess whether a frame can be empty; they disagree on IGNORE NULLS, and forget EXCLUDE.
 */
public final class OverTypes {
  private static final Set<SqlKind> NEVER_NULL =
      Set.of(
          SqlKind.COUNT,
          SqlKind.REGR_COUNT,
          SqlKind.ROW_NUMBER,
          SqlKind.RANK,
          SqlKind.DENSE_RANK,
          SqlKind.NTILE,
          SqlKind.PERCENT_RANK,
          SqlKind.CUME_DIST);

  private OverTypes() {}

  static RelDataType derive(SqlValidator validator, SqlValidatorScope scope, SqlCall over) {
    RelDataType type = over.getOperator().deriveType(validator, scope, over);
    return NEVER_NULL.contains(over.operand(0).getKind())
        ? type
        : validator.getTypeFactory().createTypeWithNullability(type, true);
  }

  /** Returns a converted call with the type that it was validated to have. */
  public static RexNode retype(RexBuilder builder, RexNode converted, RelDataType type) {
    if (converted.getType().equals(type)) {
      return converted;
    }
    if (!(converted instanceof RexOver over)
        || !SqlTypeUtil.equalSansNullability(builder.getTypeFactory(), over.getType(), type)) {
      return builder.makeAbstractCast(SqlParserPos.ZERO, type, converted, false);
    }
    RexWindow window = over.getWindow();
    return builder.makeOver(
        over.getParserPosition(),
        type,
        over.getAggOperator(),
        over.getOperands(),
        window.partitionKeys,
        window.orderKeys,
        window.getLowerBound(),
        window.getUpperBound(),
        window.getExclude(),
        window.isRows(),
        true,
        false,
        over.isDistinct(),
        over.ignoreNulls());
  }
}
