package dev.lockstep.rel;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;

/** Keeps some partitions, counted as they first appear, and some of the rows of each. */
public final class LogicalPartitionLimit extends SeriesRel {
  private static final List<String> NAMES = List.of("soffset", "slimit", "offset", "limit");

  private final List<Integer> keys;
  private final List<RexNode> counts;

  /** Creates the node, given SOFFSET, SLIMIT, OFFSET and LIMIT as constants that may be NULL. */
  public LogicalPartitionLimit(RelNode input, List<Integer> keys, List<RexNode> counts) {
    super(input);
    this.keys = List.copyOf(keys);
    this.counts = List.copyOf(counts);
  }

  public List<Integer> keys() {
    return keys;
  }

  public List<RexNode> counts() {
    return counts;
  }

  @Override
  public SeriesRel withInput(RelNode newInput) {
    return new LogicalPartitionLimit(newInput, keys, counts);
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    List<RexNode> visited = shuttle.apply(counts);
    return visited.equals(counts) ? this : new LogicalPartitionLimit(input, keys, visited);
  }

  @Override
  public RelWriter describe(RelWriter writer) {
    writer.item("keys", keys);
    for (int i = 0; i < counts.size(); i++) {
      RexNode count = counts.get(i);
      writer.itemIf(NAMES.get(i), count, !RexUtil.isNullLiteral(count, true));
    }
    return writer;
  }
}
