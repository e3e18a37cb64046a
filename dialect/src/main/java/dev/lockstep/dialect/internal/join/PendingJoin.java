package dev.lockstep.dialect.internal.join;

import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;

/**
 * One of our joins with its sides as written and its marker as the condition. Calcite's converter
 * finds columns by the shape of a join, so this stands in until the whole query is converted.
 */
public final class PendingJoin extends Join {
  /** Takes a condition that is a call of a {@link JoinMarker}. */
  public PendingJoin(RelNode left, RelNode right, RexNode marker, JoinRelType padding) {
    super(
        left.getCluster(),
        left.getCluster().traitSetOf(Convention.NONE),
        List.of(),
        left,
        right,
        marker,
        Set.of(),
        padding);
  }

  JoinForm form() {
    return ((JoinMarker) ((RexCall) condition).getOperator()).form();
  }

  /** Returns one of the marker's operands. */
  RexNode clause(int operand) {
    return ((RexCall) condition).getOperands().get(operand);
  }

  @Override
  public Join copy(
      RelTraitSet traits,
      RexNode marker,
      RelNode newLeft,
      RelNode newRight,
      JoinRelType padding,
      boolean semiJoinDone) {
    return new PendingJoin(newLeft, newRight, marker, padding);
  }
}
