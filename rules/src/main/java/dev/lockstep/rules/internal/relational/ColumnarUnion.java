package dev.lockstep.rules.internal.relational;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.relational.UnionOperator;
import dev.lockstep.rules.internal.base.ColumnarCosts;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import java.util.List;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Union;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.jspecify.annotations.Nullable;

/** UNION ALL of inputs whose columns are stored alike. */
final class ColumnarUnion extends Union implements ColumnarRel {
  ColumnarUnion(RelTraitSet traits, List<RelNode> inputs) {
    super(inputs.get(0).getCluster(), traits.replace(RelCollations.EMPTY), inputs, true);
  }

  @Override
  public SetOp copy(RelTraitSet traits, List<RelNode> newInputs, boolean newAll) {
    return new ColumnarUnion(traits, newInputs);
  }

  @Override
  public Operator implement(Implementor implementor) {
    return new UnionOperator(inputs.stream().map(implementor::input).toList());
  }

  @Override
  public @Nullable RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    return ColumnarCosts.relative(this, super.computeSelfCost(planner, metadata));
  }
}
