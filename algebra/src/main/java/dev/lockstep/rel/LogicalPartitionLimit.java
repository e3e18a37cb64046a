package dev.lockstep.rel;

import dev.lockstep.rel.internal.node.NodeTerms;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.type.SqlTypeName;

/** Keeps some partitions, counted as they first appear, and some of the rows of each. */
public final class LogicalPartitionLimit extends SeriesRel {
  private static final List<String> NAMES = List.of("soffset", "slimit", "offset", "limit");

  private final List<Integer> keys;
  private final List<RexNode> counts;

  private LogicalPartitionLimit(RelNode input, List<Integer> keys, List<RexNode> counts) {
    super(input);
    this.keys = List.copyOf(keys);
    this.counts = List.copyOf(counts);
  }

  /** Reads the node from JSON. */
  public LogicalPartitionLimit(RelInput input) {
    this(
        input.getInput(),
        NodeTerms.integers(input, "keys"),
        NAMES.stream().map(name -> readCount(input, name)).toList());
  }

  /** Creates the node, given SOFFSET, SLIMIT, OFFSET and LIMIT as constants that may be NULL. */
  public static LogicalPartitionLimit create(
      RelNode input, List<Integer> keys, List<RexNode> counts) {
    return new LogicalPartitionLimit(input, keys, counts);
  }

  private static RexNode readCount(RelInput input, String name) {
    RelOptCluster cluster = input.getCluster();
    RelDataType type = cluster.getTypeFactory().createSqlType(SqlTypeName.BIGINT);
    return Objects.requireNonNullElse(
        input.getExpression(name), cluster.getRexBuilder().makeNullLiteral(type));
  }

  public List<Integer> keys() {
    return keys;
  }

  public List<RexNode> counts() {
    return counts;
  }

  @Override
  SeriesRel withInput(RelNode newInput) {
    return new LogicalPartitionLimit(newInput, keys, counts);
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    List<RexNode> visited = shuttle.apply(counts);
    return visited.equals(counts) ? this : new LogicalPartitionLimit(input, keys, visited);
  }

  @Override
  RelWriter describe(RelWriter writer) {
    writer.item("keys", keys);
    for (int i = 0; i < counts.size(); i++) {
      RexNode count = counts.get(i);
      writer.itemIf(NAMES.get(i), count, !RexUtil.isNullLiteral(count, true));
    }
    return writer;
  }
}
