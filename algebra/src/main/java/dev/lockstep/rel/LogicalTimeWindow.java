package dev.lockstep.rel;

import dev.lockstep.rel.internal.node.NodeTerms;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.jspecify.annotations.Nullable;

/**
 * Aggregates the windows of each partition. Its output is the keys; the window's start, end and
 * length in ticks; and the calls. A row without a time is in no window.
 */
public final class LogicalTimeWindow extends SeriesRel {
  /** How many columns lie between the keys and the calls. */
  public static final int WINDOW_COLUMNS = 3;

  /** Calcite's own guess at the rows in a group. */
  private static final double ROWS_PER_WINDOW = 10;

  private final List<Integer> keys;
  private final int time;
  private final WindowClause clause;
  private final List<Integer> triggers;
  private final @Nullable RexNode origin;
  private final List<AggregateCall> calls;

  private LogicalTimeWindow(
      RelNode input,
      List<Integer> keys,
      int time,
      WindowClause clause,
      List<Integer> triggers,
      @Nullable RexNode origin,
      List<AggregateCall> calls) {
    super(input);
    this.keys = List.copyOf(keys);
    this.time = time;
    this.clause = clause;
    this.triggers = List.copyOf(triggers);
    this.origin = origin;
    this.calls = List.copyOf(calls);
  }

  /** Reads the node from JSON. */
  public LogicalTimeWindow(RelInput input) {
    this(
        input.getInput(),
        NodeTerms.integers(input, "keys"),
        NodeTerms.integer(input, "time", -1),
        WindowClauseText.parse(input.getString("window")),
        NodeTerms.integers(input, "triggers"),
        input.getExpression("origin"),
        NodeTerms.readCalls(input));
  }

  /**
   * Creates the node.
   *
   * @param triggers the states of a state window, or the two conditions of an event window
   * @param origin a constant time at which an interval starts
   */
  public static LogicalTimeWindow create(
      RelNode input,
      List<Integer> keys,
      int time,
      WindowClause clause,
      List<Integer> triggers,
      @Nullable RexNode origin,
      List<AggregateCall> calls) {
    return new LogicalTimeWindow(input, keys, time, clause, triggers, origin, calls);
  }

  public List<Integer> keys() {
    return keys;
  }

  @Override
  public int timeColumn() {
    return time;
  }

  public WindowClause clause() {
    return clause;
  }

  public List<Integer> triggers() {
    return triggers;
  }

  public @Nullable RexNode origin() {
    return origin;
  }

  public List<AggregateCall> calls() {
    return calls;
  }

  @Override
  int inputColumn(int column) {
    return column < keys.size() ? keys.get(column) : -1;
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    return Math.max(1, metadata.getRowCount(input) / ROWS_PER_WINDOW);
  }

  @Override
  SeriesRel withInput(RelNode newInput) {
    return new LogicalTimeWindow(newInput, keys, time, clause, triggers, origin, calls);
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    RexNode visited = accept(origin, shuttle);
    return Objects.equals(visited, origin)
        ? this
        : new LogicalTimeWindow(input, keys, time, clause, triggers, visited, calls);
  }

  @Override
  protected RelDataType deriveRowType() {
    RelDataTypeFactory.Builder row = windowColumns(keys, time);
    calls.forEach(
        call -> row.add(Objects.toString(call.name, "$value" + row.getFieldCount()), call.type));
    return row.uniquify().build();
  }

  @Override
  RelWriter describe(RelWriter writer) {
    writer
        .item("window", clause.toString())
        .item("time", time)
        .itemIf("keys", keys, !keys.isEmpty())
        .itemIf("triggers", triggers, !triggers.isEmpty())
        .itemIf("origin", origin, origin != null);
    return NodeTerms.writeCalls(calls, writer);
  }
}
