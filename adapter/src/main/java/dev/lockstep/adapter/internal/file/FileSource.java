package dev.lockstep.adapter.internal.file;

import com.google.common.base.Suppliers;
import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.file.Chronology.Member;
import dev.lockstep.adapter.internal.file.PieceScan.Place;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DataFile.Bounds;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.Scratch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.time.Values;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The table in one or more files of any format. It reads only the pieces that a query may need. */
final class FileSource implements Source {
  private final FileSet found;
  private final Supplier<FileSet> findAgain;
  private final List<Column> columns;
  private final int timeColumn;
  private final List<TableFile> files = new ArrayList<>();
  private final long rowCount;
  private final Supplier<Optional<Chronology>> chronology;

  FileSource(
      FileSet found, Supplier<FileSet> findAgain, FileOptions options, ZoneId zone, int threads) {
    this.found = found;
    this.findAgain = findAgain;
    List<DataFile> examined = found.format().examine(found.stamps(), options, zone, threads);
    List<Map<String, @Nullable String>> partitions = Partitions.of(found, options);
    TableSchema schema = new TableSchema(found.place(), examined, partitions, options);
    columns = schema.columns();
    timeColumn = schema.timeColumn();
    long rows = 0;
    for (int index = 0; index < examined.size(); index++) {
      DataFile file = examined.get(index);
      files.add(new TableFile(file, partitions.get(index), schema, columns, zone));
      rows += IntStream.range(0, file.pieces()).mapToLong(file::rows).sum();
    }
    rowCount = rows;
    chronology =
        Suppliers.memoize(
            () -> timeColumn < 0 ? Optional.empty() : Chronology.of(files, timeColumn, threads));
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public int timeColumn() {
    return timeColumn;
  }

  @Override
  public boolean isOrdered() {
    return chronology.get().isPresent();
  }

  @Override
  public long[] cuts(int parts) {
    return chronology.get().map(known -> known.cuts(parts)).orElse(new long[0]);
  }

  @Override
  public long rowCount() {
    return rowCount;
  }

  @Override
  public boolean isCurrent() {
    try {
      return findAgain.get().equals(found);
    } catch (LockstepException e) {
      // Opening the table again says what became of it.
      return false;
    }
  }

  @Override
  public BatchReader read(ScanRequest request) {
    Chronology known = chronology.get().orElse(null);
    if (known != null && known.overlapping()) {
      return merge(known.members(), request);
    }
    List<Place> places = new ArrayList<>();
    if (known == null) {
      files.forEach(file -> places.addAll(neededPieces(file, null, request)));
    } else {
      known.members().forEach(m -> places.addAll(neededPieces(m.file(), m.pieces(), request)));
    }
    return new PieceScan(
        places, toArray(request.columns()), request, request.threads(), new Scratch.Pool());
  }

  private BatchReader merge(List<Member> members, ScanRequest request) {
    List<Integer> wanted = new ArrayList<>(request.columns());
    if (!wanted.contains(timeColumn)) {
      wanted.add(timeColumn);
    }
    Scratch.Pool pool = new Scratch.Pool();
    List<FileMerge.Input> inputs = new ArrayList<>();
    for (Member member : members) {
      List<Place> places = neededPieces(member.file(), member.pieces(), request);
      if (!places.isEmpty()) {
        inputs.add(
            new FileMerge.Input(
                member.first(),
                member.rank(),
                () -> new PieceScan(places, toArray(wanted), request, 1, pool)));
      }
    }
    List<Type> types = wanted.stream().map(column -> columns.get(column).type()).toList();
    List<Integer> kept = IntStream.range(0, request.columns().size()).boxed().toList();
    return Readers.map(
        new FileMerge(inputs, types, wanted.indexOf(timeColumn)), batch -> batch.select(kept));
  }

  /** Returns the pieces that may have needed rows; {@code times} are theirs, if they are known. */
  private List<Place> neededPieces(
      TableFile file, @Nullable List<TimeRange> times, ScanRequest request) {
    List<Place> places = new ArrayList<>();
    for (int piece = 0; piece < file.pieces(); piece++) {
      TimeRange range = times == null ? statedTimes(file, piece) : times.get(piece);
      boolean needed = !range.intersect(request.range()).isEmpty();
      for (Map.Entry<Integer, Set<Object>> key : request.keys().entrySet()) {
        needed = needed && mayHold(file, piece, key.getKey(), key.getValue());
      }
      if (needed) {
        places.add(new Place(file, piece));
      }
    }
    return places;
  }

  private TimeRange statedTimes(TableFile file, int piece) {
    Bounds bounds = timeColumn < 0 ? null : file.bounds(piece, timeColumn);
    return bounds == null
        ? TimeRange.ALL
        : new TimeRange((Long) bounds.least(), (Long) bounds.greatest());
  }

  private boolean mayHold(TableFile file, int piece, int column, Set<Object> values) {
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

  private static int[] toArray(List<Integer> indexes) {
    return indexes.stream().mapToInt(Integer::intValue).toArray();
  }
}
