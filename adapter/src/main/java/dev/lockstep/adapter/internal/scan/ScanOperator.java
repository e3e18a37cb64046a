package dev.lockstep.adapter.internal.scan;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads some columns of a {@link Source}. A table in memory is read without copying. */
public final class ScanOperator implements Operator {
  private final String table;
  private final Source source;
  private final List<Type> types;
  private final Restriction restriction;
  private final TimeRange likelyRange;
  private final @Nullable Timeline timeline;
  private final Map<Integer, long[]> cutsByParts = new ConcurrentHashMap<>();

  /** The columns, and after them any time column that only the scan itself needs. */
  private final List<Integer> requested;

  /** The places of the columns among the requested ones. */
  private final List<Integer> output;

  /**
   * Creates a scan.
   *
   * @param table names the source in messages
   * @param likelyRange the range that the restriction is expected to give, within which to cut
   */
  public ScanOperator(
      String table,
      Source source,
      List<Integer> columns,
      Restriction restriction,
      TimeRange likelyRange) {
    this.table = table;
    this.source = source;
    List<Integer> needed = new ArrayList<>(columns);
    if (source.isOrdered() && !columns.contains(source.timeColumn())) {
      needed.add(source.timeColumn());
    }
    this.requested = List.copyOf(needed);
    this.output = IntStream.range(0, columns.size()).boxed().toList();
    List<Column> all = source.columns();
    this.types = columns.stream().map(column -> all.get(column).type()).toList();
    this.restriction = restriction;
    this.likelyRange = likelyRange;
    boolean resident = source instanceof ResidentSource;
    boolean seeks = source.isOrdered() && (resident || source.cuts(2).length > 0);
    TimeRange span =
        source instanceof ResidentSource rows ? likelyRange.intersect(rows.span()) : likelyRange;
    this.timeline =
        seeks
            ? new Timeline(columns.indexOf(source.timeColumn()), resident, this::cuts, span)
            : null;
  }

  /** Reads every row and column of a source, outside any plan. */
  public static BatchReader readAll(String table, Source source, Execution execution) {
    List<Integer> columns = IntStream.range(0, source.columns().size()).boxed().toList();
    return new ScanOperator(table, source, columns, Restriction.NONE, TimeRange.ALL)
        .open(execution, TimeRange.ALL);
  }

  @Override
  public List<Type> types() {
    return types;
  }

  @Override
  public @Nullable Timeline timeline() {
    return timeline;
  }

  @Override
  public BatchReader open(Execution execution, TimeRange part) {
    TimeRange range = restriction.range(source, execution).intersect(part);
    Map<Integer, Set<Object>> keys = restriction.keyValues(execution);
    if (range.isEmpty() || keys.containsValue(Set.of())) {
      return Readers.EMPTY;
    }
    int time = source.isOrdered() ? requested.indexOf(source.timeColumn()) : -1;
    OperatorScanRequest request = new OperatorScanRequest(requested, range, keys, execution);
    Source pruned = restriction.prune(source, execution);
    BatchReader reader =
        source instanceof ResidentSource
            ? pruned.read(request)
            : new CheckedReader(table, pruned, request, time);
    return new ScanReader(reader, output, time, range, execution);
  }

  private long[] cuts(int parts) {
    return cutsByParts.computeIfAbsent(parts, this::findCuts);
  }

  private long[] findCuts(int parts) {
    return likelyRange.isAll()
        ? source.cuts(parts)
        : Timeline.cutsWithin(source::cuts, likelyRange, parts, 1);
  }
}
