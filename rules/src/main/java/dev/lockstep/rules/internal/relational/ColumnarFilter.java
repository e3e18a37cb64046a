package dev.lockstep.rules.internal.relational;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.relational.FilterOperator;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rex.RexNode;

/** WHERE and HAVING, over batches. */
public final class ColumnarFilter extends Filter implements ColumnarRel {
  public ColumnarFilter(RelNode input, RexNode condition) {
    super(input.getCluster(), Nodes.columnar(input), input, condition);
  }

  @Override
  public Filter copy(RelTraitSet traits, RelNode newInput, RexNode newCondition) {
    return new ColumnarFilter(newInput, newCondition);
  }

  @Override
  public Operator implement(Implementor implementor) {
    return new FilterOperator(implementor.input(input), implementor.expression(condition));
  }

  @Override
  public boolean isNeverNull(int column) {
    return Nodes.isNeverNull(input, column);
  }

  @Override
  public boolean isAscending(int column) {
    return Nodes.isAscending(input, column);
  }
}
