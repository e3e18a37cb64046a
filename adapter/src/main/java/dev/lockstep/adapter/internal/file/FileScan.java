package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.internal.file.FileChronology.Member;
import dev.lockstep.adapter.internal.file.PieceScan.Place;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DataFile.Bounds;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.ValueFilter;
import dev.lockstep.adapter.internal.scan.OperatorScanRequest;
import dev.lockstep.adapter.internal.scan.ScanAdvice;
import dev.lockstep.adapter.internal.scan.Share;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.ColumnHint;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.SortedMerge;
import dev.lockstep.engine.internal.time.Values;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Picks the pieces of a table's files that may hold the rows of one request, and reads them. */
final class FileScan {
  private final List<Column> columns;
  private final int timeColumn;
  private final ScanRequest request;
  private final ScanAdvice advice;
  private final Execution execution;
  private final DecodeBuffers.Pool pool;
  private final List<ValueFilter> filters = new ArrayList<>();

  /** The filters that give every thread the same answers, and so can decide what they share. */
  private final List<ValueFilter> steadyFilters = new ArrayList<>();

  /** Gives the readers of one scan the same dictionaries, for as long as any of them is open. */
  private static final class SharedPool {
    private WeakReference<DecodeBuffers.Pool> pool = new WeakReference<>(null);

    synchronized DecodeBuffers.Pool get() {
      DecodeBuffers.Pool alive = pool.get();
      if (alive == null) {
        alive = new DecodeBuffers.Pool();
        pool = new WeakReference<>(alive);
      }
      return alive;
    }
  }

  FileScan(List<Column> columns, int timeColumn, ScanRequest request) {
    this.columns = columns;
    this.timeColumn = timeColumn;
    this.request = request;
    this.advice = ScanAdvice.of(request);
    this.execution = OperatorScanRequest.executionOf(request);
    this.pool = execution.shared(advice.scan(), SharedPool.class, SharedPool::new).get();
    for (ColumnHint hint : advice.hints()) {
      ValueFilter filter = BoundHint.filter(hint, columns.get(hint.column()).type(), execution);
      filters.add(filter);
      if (!hint.tightens()) {
        steadyFilters.add(filter);
      }
    }
    if (!request.range().isAll() && timeColumn >= 0) {
      filters.add(new ValueFilter(timeColumn, bounds -> overlaps(rangeOf(bounds)), null));
    }
  }

  /** Reads files by their paths, or by their chronology if that is given. */
  BatchReader read(List<DataFile> files, @Nullable FileChronology chronology) {
    Share share = advice.share();
    if (share == null) {
      return chronology != null && chronology.overlapping()
          ? merge(chronology.members())
          : read(needed(files, chronology), request.columns(), request.threads());
    }
    List<Place> places = needed(files, chronology);
    places.removeIf(place -> PieceSummaries.areStated(advice.summaries(), place));
    return Readers.concat(
        runs(within(share, places)),
        run ->
            run.get(0).inRange()
                ? read(run, request.columns(), request.threads())
                : readInRange(run));
  }

  /** Returns the summaries of the pieces that {@link #read} leaves out. */
  List<Batch> summarize(List<DataFile> files, @Nullable FileChronology chronology) {
    List<Place> places = needed(files, chronology);
    places.removeIf(place -> !PieceSummaries.areStated(advice.summaries(), place));
    return PieceSummaries.of(advice.summaries(), places, columns, request.batchSize());
  }

  /** A file in which no piece can be sought goes to one share as a whole. */
  private static List<Place> within(Share share, List<Place> places) {
    long allRows = places.stream().mapToLong(Place::rows).sum();
    List<Place> taken = new ArrayList<>();
    long before = 0;
    for (int from = 0, to = 0; from < places.size(); from = to) {
      DataFile file = places.get(from).file();
      long rows = 0;
      do {
        rows += places.get(to++).rows();
      } while (to < places.size() && !file.isSeekable() && places.get(to).file().equals(file));
      if (share.takes(before, rows, allRows)) {
        taken.addAll(places.subList(from, to));
      }
      before += rows;
    }
    return taken;
  }

  /**
   * Cuts pieces where they go from needing their times to not needing them, or back. If that
   * happens more often than in an ordered file, all are read with their times.
   */
  private static List<List<Place>> runs(List<Place> places) {
    List<List<Place>> runs = new ArrayList<>();
    for (int from = 0, to = 1; to <= places.size(); to++) {
      if (to == places.size() || places.get(to).inRange() != places.get(from).inRange()) {
        runs.add(places.subList(from, to));
        from = to;
      }
    }
    boolean rereads =
        runs.size() > 1 && !places.stream().allMatch(place -> place.file().isSeekable());
    return runs.size() <= 3 && !rereads
        ? runs
        : List.of(
            places.stream().map(place -> new Place(place.file(), place.piece(), false)).toList());
  }

  private BatchReader readInRange(List<Place> places) {
    List<Integer> wanted = withTime();
    int time = wanted.indexOf(timeColumn);
    List<Integer> kept = IntStream.range(0, request.columns().size()).boxed().toList();
    long first = request.range().first();
    long last = request.range().last();
    return Readers.map(
        read(places, wanted, request.threads()),
        batch -> {
          LongVector column = (LongVector) batch.column(time);
          long[] times = column.values();
          int[] rows = new int[batch.size()];
          int count = 0;
          for (int row = 0; row < rows.length; row++) {
            if (times[row] >= first && times[row] <= last && !column.isNull(row)) {
              rows[count++] = row;
            }
          }
          return count == rows.length ? batch.select(kept) : batch.select(kept).gather(rows, count);
        });
  }

  private List<Integer> withTime() {
    List<Integer> wanted = new ArrayList<>(request.columns());
    if (!wanted.contains(timeColumn)) {
      wanted.add(timeColumn);
    }
    return wanted;
  }

  private BatchReader merge(List<Member> members) {
    List<Integer> wanted = withTime();
    List<SortedMerge.Input> inputs = new ArrayList<>();
    for (Member member : members) {
      List<Place> places = needed(member.file(), member.pieces());
      if (!places.isEmpty()) {
        inputs.add(
            new SortedMerge.Input(member.first(), member.rank(), () -> read(places, wanted, 1)));
      }
    }
    List<Type> types = wanted.stream().map(column -> columns.get(column).type()).toList();
    List<Integer> kept = IntStream.range(0, request.columns().size()).boxed().toList();
    RowOrder order = RowOrder.ascending(types, List.of(wanted.indexOf(timeColumn)));
    return Readers.map(
        new SortedMerge(inputs, order, request::checkCancelled), batch -> batch.select(kept));
  }

  private BatchReader read(List<Place> places, List<Integer> wanted, int count) {
    int[] indexes = wanted.stream().mapToInt(Integer::intValue).toArray();
    FileThreads threads = new FileThreads(count, request::checkCancelled);
    return new PieceScan(
        places, indexes, filters, request.batchSize(), threads, pool, execution.memory());
  }

  private List<Place> needed(List<DataFile> files, @Nullable FileChronology chronology) {
    List<Place> places = new ArrayList<>();
    if (chronology == null) {
      files.forEach(file -> places.addAll(needed(file, null)));
    } else {
      chronology.members().forEach(each -> places.addAll(needed(each.file(), each.pieces())));
    }
    return places;
  }

  /** Takes the pieces' times from the file unless they are given. */
  private List<Place> needed(DataFile file, @Nullable List<TimeRange> pieceTimes) {
    List<Place> places = new ArrayList<>();
    boolean anyTime = request.range().isAll() || timeColumn < 0;
    for (int piece = 0; piece < file.pieces(); piece++) {
      Bounds stated = anyTime || pieceTimes != null ? null : file.bounds(piece, timeColumn);
      TimeRange times =
          pieceTimes != null
              ? pieceTimes.get(piece)
              : stated == null ? TimeRange.ALL : rangeOf(stated);
      boolean needed = overlaps(times);
      for (Map.Entry<Integer, Set<Object>> key : request.keys().entrySet()) {
        needed = needed && mayHold(file, piece, key.getKey(), key.getValue());
      }
      for (ValueFilter filter : steadyFilters) {
        needed = needed && filter.mayPass(file, piece);
      }
      if (needed) {
        boolean inside =
            times.intersect(request.range()).equals(times)
                && (stated == null || !stated.nullable());
        places.add(new Place(file, piece, anyTime || inside));
      }
    }
    return places;
  }

  private boolean overlaps(TimeRange times) {
    return !times.intersect(request.range()).isEmpty();
  }

  private static TimeRange rangeOf(Bounds times) {
    return new TimeRange((Long) times.least(), (Long) times.greatest());
  }

  private boolean mayHold(DataFile file, int piece, int column, Set<Object> values) {
    Bounds bounds = file.bounds(piece, column);
    if (bounds == null) {
      return !file.lacks(column);
    }
    Type type = columns.get(column).type();
    return values.stream()
        .anyMatch(
            value ->
                Values.compare(bounds.least(), value, type) <= 0
                    && Values.compare(value, bounds.greatest(), type) <= 0);
  }
}
