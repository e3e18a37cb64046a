package dev.lockstep.dialect.internal.pattern;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.engine.internal.pattern.PatternSearch;
import dev.lockstep.rel.internal.StatementException;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeUtil;

/**
 * The first select item of a MATCH_RECOGNIZE. Its operands are a call with OVER, whose window has
 * the partitioning and the order, and then the condition of each variable.
 */
final class PatternMarker extends MarkerOperator {
  private final PatternSearch search;

  PatternMarker(PatternSearch search) {
    super("MATCH_RECOGNIZE " + search, ReturnTypes.BOOLEAN);
    this.search = search;
  }

  PatternSearch search() {
    return search;
  }

  @Override
  public RelDataType inferReturnType(SqlOperatorBinding binding) {
    for (int i = 1; binding instanceof SqlCallBinding call && i < call.getOperandCount(); i++) {
      if (!SqlTypeUtil.isBoolean(call.getOperandType(i))) {
        throw new StatementException(
            call.operand(i).getParserPosition(),
            "The definition of "
                + search.pattern().variables().get(i - 1)
                + " must be a condition");
      }
    }
    return super.inferReturnType(binding);
  }
}
