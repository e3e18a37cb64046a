package dev.lockstep.rules.internal.relational;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.relational.LimitFromEndOperator;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;

/** A LIMIT that counts from the end, over batches. */
final class ColumnarLimitFromEnd extends SingleRel implements ColumnarRel {
  private final long start;
  private final long dropped;

  ColumnarLimitFromEnd(RelNode input, long start, long dropped) {
    super(input.getCluster(), Nodes.columnar(input), input);
    this.start = start;
    this.dropped = dropped;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new ColumnarLimitFromEnd(sole(inputs), start, dropped);
  }

  @Override
  public Operator implement(Implementor implementor) {
    return new LimitFromEndOperator(implementor.input(input), start, dropped);
  }

  @Override
  public boolean isNeverNull(int column) {
    return Nodes.isNeverNull(input, column);
  }

  @Override
  public boolean isAscending(int column) {
    return Nodes.isAscending(input, column);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("start", start).item("dropped", dropped);
  }
}
