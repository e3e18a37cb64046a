package dev.lockstep.dialect.internal.join;

import dev.lockstep.rel.internal.Plans;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * One input of a join that is being lowered, which collects the filters and computed columns that
 * go below the join. It takes expressions over the columns of both sides in their written order.
 */
final class JoinSide {
  private final RelNode input;
  private final int start;
  private final int width;
  private final List<RexNode> columns;
  private final List<RexNode> filters = new ArrayList<>();

  JoinSide(RelNode input, int start) {
    this.input = input;
    this.start = start;
    this.width = input.getRowType().getFieldCount();
    this.columns = Plans.columns(input);
  }

  /** Returns whether a column of the written join is one of this side's. */
  boolean has(int column) {
    return column >= start && column < start + width;
  }

  /** Returns a written column's place within this side. */
  int place(int column) {
    return column - start;
  }

  /** Returns whether an expression reads this side's columns, and no others. */
  boolean owns(RexNode expression) {
    return !RelOptUtil.InputFinder.bits(expression).isEmpty() && canCompute(expression);
  }

  /** Returns whether an expression reads no column of the other side. */
  boolean canCompute(RexNode expression) {
    return ImmutableBitSet.range(start, start + width)
        .contains(RelOptUtil.InputFinder.bits(expression));
  }

  /** Returns the column that holds an expression, adding one if need be. */
  int column(RexNode expression) {
    RexNode own = local(expression);
    if (!columns.contains(own)) {
      columns.add(own);
    }
    return columns.indexOf(own);
  }

  void filter(RexNode condition) {
    filters.add(local(condition));
  }

  RelNode build() {
    RexNode condition = RexUtil.composeConjunction(input.getCluster().getRexBuilder(), filters);
    return Plans.project(
        condition.isAlwaysTrue() ? input : LogicalFilter.create(input, condition), columns);
  }

  private RexNode local(RexNode expression) {
    return JoinLowering.renumber(expression, this::place, input.getRowType());
  }
}
