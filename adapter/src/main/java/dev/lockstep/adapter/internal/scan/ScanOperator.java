package dev.lockstep.adapter.internal.scan;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.ColumnHint;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Summary;
import dev.lockstep.engine.internal.Timeline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads some columns of a {@link Source}. A table in memory is read without copying. Threads share
 * an ordered source by time. They share a {@link PiecewiseSource} by pieces if it has no order, or
 * if its time is not wanted and so need not be decoded.
 */
public final class ScanOperator implements Operator {
  /** A range of so many rows fits the buffer of a thread that reads ahead. */
  private static final long ROWS_PER_CHEAP_PART = 1 << 18;

  private static final int MOST_CHEAP_PARTS = 256;

  private final String table;
  private final Source source;
  private final List<Integer> columns;
  private final List<Type> types;
  private final Restriction restriction;
  private final TimeRange likelyRange;
  private final List<ColumnHint> hints;
  private final List<Summary> summaries;
  private final boolean anyOrder;
  private final boolean inShares;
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
    this(table, source, columns, restriction, likelyRange, false);
  }

  /** Creates a scan that, if {@code anyOrder}, may give the rows of files in any order. */
  public ScanOperator(
      String table,
      Source source,
      List<Integer> columns,
      Restriction restriction,
      TimeRange likelyRange,
      boolean anyOrder) {
    this(table, source, columns, restriction, likelyRange, anyOrder, List.of(), List.of());
  }

  private ScanOperator(
      String table,
      Source source,
      List<Integer> columns,
      Restriction restriction,
      TimeRange likelyRange,
      boolean anyOrder,
      List<ColumnHint> hints,
      List<Summary> summaries) {
    this.table = table;
    this.source = source;
    this.columns = columns;
    this.output = IntStream.range(0, columns.size()).boxed().toList();
    List<Column> all = source.columns();
    this.types = columns.stream().map(column -> all.get(column).type()).toList();
    this.restriction = restriction;
    this.likelyRange = likelyRange;
    this.hints = hints;
    this.summaries = summaries;
    this.anyOrder = anyOrder;
    boolean hasTime = columns.contains(source.timeColumn());
    // A file may have to be read through to find out whether it is ordered.
    int pieces =
        source instanceof PiecewiseSource piecewise && (anyOrder || !hasTime || !source.isOrdered())
            ? piecewise.pieces(anyOrder)
            : 0;
    this.inShares = pieces > 0;
    List<Integer> needed = new ArrayList<>(columns);
    if (!inShares && !hasTime && source.isOrdered()) {
      needed.add(source.timeColumn());
    }
    this.requested = List.copyOf(needed);
    this.timeline = inShares ? byPlace(pieces) : byTime();
  }

  private @Nullable Timeline byPlace(int pieces) {
    int cheap = (int) Math.min(MOST_CHEAP_PARTS, source.rowCount() / ROWS_PER_CHEAP_PART);
    return pieces == 1
        ? null
        : new Timeline(
            -1,
            source instanceof ResidentSource,
            parts -> Share.cuts(Math.min(parts, pieces)),
            TimeRange.ALL,
            cheap);
  }

  private @Nullable Timeline byTime() {
    boolean resident = source instanceof ResidentSource;
    boolean seeks = source.isOrdered() && (resident || source.cuts(2).length > 0);
    TimeRange span =
        source instanceof ResidentSource rows ? likelyRange.intersect(rows.span()) : likelyRange;
    return seeks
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
  public Operator hinted(Supplier<List<ColumnHint>> more) {
    if (!decodesPieces(source)) {
      return this;
    }
    List<ColumnHint> all = new ArrayList<>(hints);
    more.get().forEach(hint -> all.add(hint.at(columns.get(hint.column()))));
    return new ScanOperator(
        table, source, columns, restriction, likelyRange, anyOrder, all, summaries);
  }

  @Override
  public Summary.@Nullable Split summarized(List<Summary> wanted) {
    if (!decodesPieces(source)) {
      return null;
    }
    List<Summary> own =
        wanted.stream()
            .map(
                each ->
                    each.column() < 0 ? each : new Summary(each.kind(), columns.get(each.column())))
            .toList();
    ScanOperator rest =
        new ScanOperator(table, source, columns, restriction, likelyRange, true, hints, own);
    return new Summary.Split(
        new Stated(rest, wanted.stream().map(each -> each.type(types)).toList()), rest);
  }

  /** Returns whether a source is in files, where it pays to leave rows unread. */
  public static boolean decodesPieces(Source source) {
    return source instanceof PiecewiseSource && !(source instanceof ResidentSource);
  }

  /** The summaries of the pieces that a scan leaves out. */
  private record Stated(ScanOperator scan, List<Type> types) implements Operator {
    @Override
    public BatchReader open(Execution execution, TimeRange range) {
      OperatorScanRequest request = scan.request(execution, range);
      return request == null
          ? Readers.EMPTY
          : BatchReader.of(
              ((PiecewiseSource) scan.restriction.prune(scan.source, execution))
                  .summarize(request));
    }
  }

  @Override
  public BatchReader open(Execution execution, TimeRange part) {
    OperatorScanRequest request = request(execution, part);
    if (request == null) {
      return Readers.EMPTY;
    }
    int time = !inShares && source.isOrdered() ? requested.indexOf(source.timeColumn()) : -1;
    Source pruned = restriction.prune(source, execution);
    BatchReader reader =
        source instanceof ResidentSource
            ? pruned.read(request)
            : new CheckedReader(table, pruned, request, time);
    return new ScanReader(
        reader, output, time, request.range(), source instanceof ResidentSource, execution);
  }

  /** Returns null if no row can be needed. */
  private @Nullable OperatorScanRequest request(Execution execution, TimeRange part) {
    TimeRange range =
        restriction.range(source, execution).intersect(inShares ? TimeRange.ALL : part);
    Map<Integer, Set<Object>> keys = restriction.keyValues(execution);
    if (range.isEmpty() || keys.containsValue(Set.of())) {
      return null;
    }
    ScanAdvice advice =
        new ScanAdvice(this, inShares ? Share.of(part) : null, anyOrder, hints, summaries);
    return new OperatorScanRequest(requested, range, keys, advice, execution);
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
