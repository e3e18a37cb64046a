package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.internal.file.FileChronology.Member;
import dev.lockstep.adapter.internal.file.PieceScan.Place;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DataFile.Bounds;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.scan.OperatorScanRequest;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.SortedMerge;
import dev.lockstep.engine.internal.time.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Picks the pieces of a table's files that may hold the rows of one request, and reads them. */
final class FileScan {
  private final List<Column> columns;
  private final int timeColumn;
  private final ScanRequest request;
  private final DecodeBuffers.Pool pool = new DecodeBuffers.Pool();

  FileScan(List<Column> columns, int timeColumn, ScanRequest request) {
    this.columns = columns;
    this.timeColumn = timeColumn;
    this.request = request;
  }

  BatchReader inPathOrder(List<DataFile> files) {
    List<Place> places = new ArrayList<>();
    files.forEach(file -> places.addAll(needed(file, piece -> statedTimes(file, piece))));
    return read(places, request.columns(), request.threads());
  }

  BatchReader inTimeOrder(FileChronology chronology) {
    if (chronology.overlapping()) {
      return merge(chronology.members());
    }
    List<Place> places = new ArrayList<>();
    chronology.members().forEach(each -> places.addAll(needed(each.file(), each.pieces()::get)));
    return read(places, request.columns(), request.threads());
  }

  private BatchReader merge(List<Member> members) {
    List<Integer> wanted = new ArrayList<>(request.columns());
    if (!wanted.contains(timeColumn)) {
      wanted.add(timeColumn);
    }
    List<SortedMerge.Input> inputs = new ArrayList<>();
    for (Member member : members) {
      List<Place> places = needed(member.file(), member.pieces()::get);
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
        places, indexes, request.batchSize(), threads, pool, OperatorScanRequest.memoryOf(request));
  }

  private List<Place> needed(DataFile file, IntFunction<TimeRange> times) {
    List<Place> places = new ArrayList<>();
    for (int piece = 0; piece < file.pieces(); piece++) {
      boolean needed = !times.apply(piece).intersect(request.range()).isEmpty();
      for (Map.Entry<Integer, Set<Object>> key : request.keys().entrySet()) {
        needed = needed && mayHold(file, piece, key.getKey(), key.getValue());
      }
      if (needed) {
        places.add(new Place(file, piece));
      }
    }
    return places;
  }

  private TimeRange statedTimes(DataFile file, int piece) {
    Bounds bounds = timeColumn < 0 ? null : file.bounds(piece, timeColumn);
    return bounds == null
        ? TimeRange.ALL
        : new TimeRange((Long) bounds.least(), (Long) bounds.greatest());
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
