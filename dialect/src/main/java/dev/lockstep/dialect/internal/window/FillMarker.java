package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.LogicalFill;
import java.time.temporal.TemporalAmount;
import java.util.List;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.type.ReturnTypes;
import org.jspecify.annotations.Nullable;

/** Marks an expression that FILL fills as a whole. A second operand is the value to fill in. */
final class FillMarker extends MarkerOperator {
  private final LogicalFill.Method method;

  private final @Nullable TemporalAmount reach;

  FillMarker(LogicalFill.Method method, @Nullable TemporalAmount reach) {
    super("$FILL_" + method + (reach == null ? "" : "_" + reach), ReturnTypes.ARG0_FORCE_NULLABLE);
    this.reach = reach;
    this.method = method;
  }

  /** Returns a part, marked to be filled by a method that needs no more. */
  static SqlNode mark(SqlNode part, LogicalFill.Method method) {
    return new FillMarker(method, null)
        .createCall(part.getParserPosition(), SyntaxTrees.copyCalls(part));
  }

  LogicalFill.Column column(RexCall call) {
    List<RexNode> operands = call.getOperands();
    return new LogicalFill.Column(method, operands.size() > 1 ? operands.get(1) : null, reach);
  }
}
