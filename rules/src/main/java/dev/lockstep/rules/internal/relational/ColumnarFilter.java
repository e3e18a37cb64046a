package dev.lockstep.rules.internal.relational;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.relational.FilterOperator;
import dev.lockstep.rules.internal.base.ColumnarCosts;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import java.util.List;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** WHERE and HAVING, over batches. */
final class ColumnarFilter extends Filter implements ColumnarRel {
  ColumnarFilter(RelTraitSet traits, RelNode input, RexNode condition) {
    super(input.getCluster(), traits, input, condition);
  }

  @Override
  public Filter copy(RelTraitSet traits, RelNode newInput, RexNode newCondition) {
    return Orders.derived(
        traits, own -> new ColumnarFilter(own, newInput, newCondition), ColumnarFilter::collations);
  }

  private List<RelCollation> collations() {
    return Orders.of(input);
  }

  @Override
  public Operator implement(Implementor implementor) {
    Operator rows =
        implementor
            .input(input)
            .hinted(() -> FilterHints.of(condition, getCluster().getRexBuilder(), implementor));
    return new FilterOperator(rows, implementor.expression(condition));
  }

  @Override
  public boolean isNeverNull(int column) {
    return Nodes.isNeverNull(input, column);
  }

  @Override
  public @Nullable RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    return ColumnarCosts.relative(this, super.computeSelfCost(planner, metadata));
  }
}
