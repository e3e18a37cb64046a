package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Language;
import java.util.function.Function;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.fun.SqlAvgAggFunction;
import org.apache.calcite.sql.fun.SqlCovarAggFunction;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql2rel.SqlRexContext;
import org.apache.calcite.sql2rel.SqlRexConvertlet;
import org.apache.calcite.sql2rel.SqlRexConvertletTable;
import org.apache.calcite.sql2rel.StandardConvertletTable;
import org.jspecify.annotations.Nullable;

/**
 * Converts the calls that {@link Coercions} typed into row expressions that spell out every cast,
 * and so mean the same in every dialect. Other calls go to another table.
 */
public final class Convertlets implements SqlRexConvertletTable {
  private final Language language;

  /** Finds the scope of a conversion, which only the converter can see. */
  private final Function<SqlRexContext, SqlValidatorScope> scopes;

  private final SqlRexConvertletTable others;

  public Convertlets(
      Language language,
      SqlRexConvertletTable others,
      Function<SqlRexContext, SqlValidatorScope> scopes) {
    this.scopes = scopes;
    this.others = others;
    this.language = language;
  }

  @Override
  public @Nullable SqlRexConvertlet get(SqlCall call) {
    if (call.getOperator() instanceof SqlAvgAggFunction
        || call.getOperator() instanceof SqlCovarAggFunction) {
      // Before OVER, Calcite would spell these out as sums of squares, which cancel.
      return StandardConvertletTable.INSTANCE::convertCall;
    }
    FunctionCall.Rule rule = CallRules.find(call);
    return rule == null ? others.get(call) : (context, node) -> convert(rule, context, node);
  }

  private RexNode convert(FunctionCall.Rule rule, SqlRexContext context, SqlCall node) {
    FunctionCall call = FunctionCall.converting(node, context, scopes.apply(context), language);
    RexNode term = rule.apply(call);
    if (term == null) {
      SqlRexConvertlet standard = StandardConvertletTable.INSTANCE.get(node);
      return standard == null
          ? StandardConvertletTable.INSTANCE.convertCall(context, node)
          : standard.convertCall(context, node);
    }
    // Calcite insists on the validated type, which differs where only a literal's value showed that
    // the result is never NULL, or where a parameter got its type after the call did.
    RelDataType validated = context.getValidator().getValidatedNodeTypeIfKnown(node);
    if (validated == null || validated.equals(term.getType())) {
      return term;
    }
    return term instanceof RexCall result
            && SqlTypeUtil.equalSansNullability(call.types(), validated, term.getType())
        ? result.clone(validated, result.getOperands())
        : context
            .getRexBuilder()
            .makeAbstractCast(node.getParserPosition(), validated, term, false);
  }
}
