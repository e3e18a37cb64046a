package dev.lockstep.rel;

import dev.lockstep.rel.internal.node.NodeTerms;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;

/**
 * Runs functions such as DIFF along each partition. Its output is the input's columns and then the
 * calls, for each row that some call keeps.
 */
public final class LogicalRowFunctions extends SeriesRel {
  private final List<Integer> keys;
  private final int time;
  private final List<AggregateCall> calls;

  private LogicalRowFunctions(
      RelNode input, List<Integer> keys, int time, List<AggregateCall> calls) {
    super(input);
    this.keys = List.copyOf(keys);
    this.time = time;
    this.calls = List.copyOf(calls);
  }

  /** Reads the node from JSON. */
  public LogicalRowFunctions(RelInput input) {
    this(
        input.getInput(),
        NodeTerms.integers(input, "keys"),
        NodeTerms.integer(input, "time", -1),
        NodeTerms.readCalls(input));
  }

  /** Creates the node; without a time column, the rows are taken as they come. */
  public static LogicalRowFunctions create(
      RelNode input, List<Integer> keys, int time, List<AggregateCall> calls) {
    return new LogicalRowFunctions(input, keys, time, calls);
  }

  public List<Integer> keys() {
    return keys;
  }

  @Override
  public int timeColumn() {
    return time;
  }

  public List<AggregateCall> calls() {
    return calls;
  }

  @Override
  SeriesRel withInput(RelNode newInput) {
    return new LogicalRowFunctions(newInput, keys, time, calls);
  }

  @Override
  protected RelDataType deriveRowType() {
    RelDataTypeFactory.Builder row = getCluster().getTypeFactory().builder();
    row.addAll(input.getRowType().getFieldList());
    calls.forEach(call -> row.add(Objects.toString(call.name, "$value"), call.type));
    return row.uniquify().build();
  }

  @Override
  RelWriter describe(RelWriter writer) {
    writer.itemIf("time", time, time >= 0).itemIf("keys", keys, !keys.isEmpty());
    return NodeTerms.writeCalls(calls, writer);
  }
}
