package dev.lockstep.rel;

import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;

/** A LIMIT with a bound that counts from the end of its input. */
public class LogicalLimitFromEnd extends SingleRel {
  private final long start;
  private final long dropped;

  /**
   * Creates a limit.
   *
   * @param start how many rows to skip or, if negative, how many of the last rows to start with
   * @param dropped how many of the last rows to leave out
   */
  public LogicalLimitFromEnd(RelNode input, long start, long dropped) {
    super(input.getCluster(), input.getCluster().traitSetOf(Convention.NONE), input);
    this.start = start;
    this.dropped = dropped;
  }

  public long start() {
    return start;
  }

  public long dropped() {
    return dropped;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new LogicalLimitFromEnd(sole(inputs), start, dropped);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("start", start).item("dropped", dropped);
  }
}
