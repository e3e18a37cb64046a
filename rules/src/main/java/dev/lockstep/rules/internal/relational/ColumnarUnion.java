package dev.lockstep.rules.internal.relational;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.relational.UnionOperator;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.Union;

/** UNION ALL of inputs whose columns are stored alike. */
final class ColumnarUnion extends Union implements ColumnarRel {
  ColumnarUnion(List<RelNode> inputs) {
    super(inputs.get(0).getCluster(), Nodes.columnar(inputs.get(0)), inputs, true);
  }

  @Override
  public SetOp copy(RelTraitSet traits, List<RelNode> newInputs, boolean newAll) {
    return new ColumnarUnion(newInputs);
  }

  @Override
  public Operator implement(Implementor implementor) {
    return new UnionOperator(inputs.stream().map(implementor::input).toList());
  }
}
