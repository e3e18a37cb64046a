package dev.lockstep.adapter.internal.file;

import com.google.common.base.Suppliers;
import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.Flaw;
import dev.lockstep.adapter.internal.io.OrderedTasks;
import dev.lockstep.adapter.internal.io.SkippedRows;
import dev.lockstep.adapter.internal.scan.InferredSource;
import dev.lockstep.adapter.internal.scan.OperatorScanRequest;
import dev.lockstep.adapter.internal.scan.PartitionedSource;
import dev.lockstep.adapter.internal.scan.PiecewiseSource;
import dev.lockstep.adapter.internal.scan.ScanAdvice;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import java.time.ZoneId;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The table in some files of one format. Each file is a partition. */
final class FileSource implements PartitionedSource, InferredSource, PiecewiseSource {
  private final FileTableSchema schema;
  private final List<Column> columns;

  /** The files with the columns of the schema, and the same with their times made and settled. */
  private final List<TableFile> stored;

  private final List<DataFile> files;
  private final BooleanSupplier unchanged;
  private final Supplier<List<String>> warnings = Suppliers.memoize(this::findWarnings);
  private final Supplier<Boolean> pathsAscend = Suppliers.memoize(this::findWhetherPathsAscend);

  /** Found when it is first wanted, since that may take a pass over the time column. */
  private final Supplier<Optional<FileChronology>> chronology;

  private FileSource(
      FileTableSchema schema,
      List<Column> columns,
      List<TableFile> stored,
      List<DataFile> files,
      BooleanSupplier unchanged,
      Supplier<Optional<FileChronology>> chronology) {
    this.schema = schema;
    this.columns = columns;
    this.stored = stored;
    this.files = files;
    this.unchanged = unchanged;
    this.chronology = Suppliers.memoize(chronology::get);
  }

  static FileSource of(
      FileSet found,
      BooleanSupplier unchanged,
      boolean mayMakeTime,
      FileOptions options,
      ZoneId zone,
      FileThreads threads) {
    List<DataFile> examined = found.format().examine(found.stamps(), options, zone, threads);
    List<Map<String, @Nullable String>> partitions = PathColumns.of(found, options);
    FileTableSchema schema = new FileTableSchema(found.place(), examined, partitions, options);
    List<TableFile> stored =
        IntStream.range(0, examined.size())
            .mapToObj(i -> new TableFile(examined.get(i), partitions.get(i), schema, zone))
            .toList();
    TimeRecipe recipe = mayMakeTime ? TimeFinder.find(schema, stored, options, zone) : null;
    List<Column> columns =
        recipe == null
            ? schema.columns()
            : Stream.concat(
                    schema.columns().stream(),
                    Stream.of(new Column(TimeRecipe.COLUMN, recipe.type())))
                .toList();
    int time = recipe == null ? schema.timeColumn() : columns.size() - 1;
    FileThreads share = threads.sharedBy(stored.size());
    List<DataFile> files =
        time < 0
            ? List.copyOf(stored)
            : OrderedTasks.map(
                stored,
                threads,
                file ->
                    RepeatedHourFile.settle(
                        recipe == null ? file : new MadeTimeFile(file, recipe, columns),
                        time,
                        share));
    return new FileSource(
        schema,
        columns,
        stored,
        files,
        unchanged,
        () -> time < 0 ? Optional.empty() : FileChronology.of(files, time, threads));
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public int timeColumn() {
    return hidesTime() ? columns.size() - 1 : schema.timeColumn();
  }

  @Override
  public boolean hidesTime() {
    return columns.size() > schema.columns().size();
  }

  @Override
  public Source withoutHiddenTime() {
    return hidesTime()
        ? new FileSource(
            schema, schema.columns(), stored, List.copyOf(stored), unchanged, Optional::empty)
        : this;
  }

  @Override
  public List<String> warnings() {
    return warnings.get();
  }

  private List<String> findWarnings() {
    SkippedRows skipped =
        stored.stream().map(DataFile::skipped).reduce(SkippedRows.NONE, SkippedRows::plus);
    if (skipped.count() == 0) {
      return List.of();
    }
    // What follows a semicolon in an error is advice on how to get past it.
    return List.of(
        "Skipped %s malformed %s of %s%s"
            .formatted(
                skipped.count(),
                skipped.count() == 1 ? "row" : "rows",
                schema.place(),
                skipped.first().stream()
                    .map(row -> "\n" + row.place() + ": " + row.text().replaceFirst("; [^;]*$", ""))
                    .collect(Collectors.joining())));
  }

  @Override
  public Map<String, Flaw> causesOfText() {
    Map<String, Flaw> causes = new LinkedHashMap<>();
    for (TableFile file : stored) {
      for (int column = 0; column < schema.storedWidth(); column++) {
        Flaw cause = file.causeOfText(column);
        if (cause != null) {
          causes.putIfAbsent(columns.get(column).name(), cause);
        }
      }
    }
    return causes;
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
    return files.stream()
        .flatMapToLong(file -> IntStream.range(0, file.pieces()).mapToLong(file::rows))
        .sum();
  }

  @Override
  public boolean isCurrent() {
    return unchanged.getAsBoolean();
  }

  @Override
  public BatchReader read(ScanRequest request) {
    return new FileScan(columns, timeColumn(), request).read(files, chronologyFor(request));
  }

  @Override
  public List<Batch> summarize(OperatorScanRequest request) {
    return new FileScan(columns, timeColumn(), request).summarize(files, chronologyFor(request));
  }

  /** Returns null if there is none, or if the rows are the same without it. */
  private @Nullable FileChronology chronologyFor(ScanRequest request) {
    ScanAdvice advice = ScanAdvice.of(request);
    boolean needless =
        advice.share() != null
            && request.range().isAll()
            && (advice.anyOrder() || pathsAscend.get());
    return needless ? null : chronology.get().orElse(null);
  }

  @Override
  public int pieces(boolean anyOrder) {
    if (!anyOrder
        && !pathsAscend.get()
        && chronology.get().filter(FileChronology::overlapping).isPresent()) {
      return 0;
    }
    return Math.max(
        1, files.stream().mapToInt(file -> file.isSeekable() ? file.pieces() : 1).sum());
  }

  /** If so, the rows come file by file whether or not each file turns out to be ordered. */
  private boolean findWhetherPathsAscend() {
    if (files.size() == 1 || timeColumn() < 0) {
      return true;
    }
    long latest = Long.MIN_VALUE;
    for (DataFile file : files) {
      long before = latest;
      for (int piece = 0; piece < file.pieces(); piece++) {
        DataFile.Bounds bounds = file.bounds(piece, timeColumn());
        if (bounds == null || (Long) bounds.least() < before) {
          return false;
        }
        latest = Math.max(latest, (Long) bounds.greatest());
      }
    }
    return true;
  }

  @Override
  public List<Integer> partitionColumns() {
    return IntStream.range(schema.storedWidth(), schema.columns().size()).boxed().toList();
  }

  @Override
  public Batch partitions() {
    List<Integer> constant = partitionColumns();
    BatchBuilder rows =
        new BatchBuilder(
            constant.stream().map(c -> columns().get(c).type()).toList(), files.size());
    stored.forEach(file -> rows.addRow(constant.stream().map(file::constant).toArray()));
    return rows.build();
  }

  @Override
  public Source select(BitSet parts) {
    return new FileSource(
        schema,
        columns,
        parts.stream().mapToObj(stored::get).toList(),
        parts.stream().mapToObj(files::get).toList(),
        unchanged,
        () -> chronology.get().map(known -> known.select(parts)));
  }
}
