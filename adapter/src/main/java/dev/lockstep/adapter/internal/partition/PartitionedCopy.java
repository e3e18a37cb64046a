package dev.lockstep.adapter.internal.partition;

import dev.lockstep.adapter.internal.durable.DurableTable;
import dev.lockstep.adapter.internal.durable.StagedFolder;
import dev.lockstep.adapter.internal.file.FileTables;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.Sorter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes one file for each combination of some columns' values. The rows are first sorted by those,
 * on disk if need be, so only one file is open at a time and each keeps the order of its rows.
 */
public final class PartitionedCopy {
  private static final String APPEND = "append";
  private static final String OVERWRITE = "overwrite_or_ignore";
  private static final String KEEP_KEYS = "write_partition_columns";
  private static final Map<String, String> PACKED_ENDINGS = Map.of("gzip", ".gz", "zstd", ".zst");

  private final FileTables files;
  private final Path target;
  private final List<Column> columns;
  private final List<Integer> keys;
  private final FileOptions options;
  private final Map<String, String> formatOptions;
  private final String stem;
  private final String ending;

  /** Takes options by their names in lower case, and the keys as indexes of columns. */
  public PartitionedCopy(
      FileTables files,
      String location,
      Map<String, String> given,
      List<Column> columns,
      List<Integer> keys) {
    this.files = files;
    this.target = files.resolve(location).toAbsolutePath();
    this.columns = columns;
    this.keys = keys;
    this.options = new FileOptions(given);
    this.formatOptions = new HashMap<>(given);
    formatOptions.keySet().removeAll(List.of(APPEND, OVERWRITE, KEEP_KEYS));
    String format = given.getOrDefault("format", "").toLowerCase(Locale.ROOT);
    if (format.isEmpty()) {
      throw invalid("PARTITION_BY needs a FORMAT, such as parquet");
    }
    if (given.containsKey("overwrite")) {
      throw invalid(
          "OVERWRITE is refused, as no statement removes a file; use APPEND or OVERWRITE_OR_IGNORE");
    }
    if (keys.size() == columns.size() && !options.flag(KEEP_KEYS, false)) {
      throw invalid("PARTITION_BY leaves no column for the files; add WRITE_PARTITION_COLUMNS");
    }
    String compression = given.getOrDefault("compression", given.getOrDefault("codec", ""));
    boolean isPackedWhole = format.equals("csv") || format.startsWith("json");
    this.stem = options.flag(APPEND, false) ? "data_" + UUID.randomUUID() + "_" : "data_";
    this.ending =
        "."
            + format
            + (isPackedWhole
                ? PACKED_ENDINGS.getOrDefault(compression.toLowerCase(Locale.ROOT), "")
                : "");
  }

  private static LockstepException invalid(String cause) {
    return new LockstepException(Code.INVALID_STATEMENT, cause);
  }

  /** Writes the rows, and returns their number. The caller closes the reader. */
  public long write(BatchReader rows, Execution execution, ZoneId zone) {
    DurableTable.refuseWithin(target);
    boolean isNew = !Files.exists(target);
    try {
      if (!isNew && !Files.isDirectory(target)) {
        throw new IOException("it is not a folder");
      }
      if (!isNew
          && !options.flag(APPEND, false)
          && !options.flag(OVERWRITE, false)
          && !StagedFolder.isEmpty(target)) {
        throw new IOException(
            "it is not empty; add APPEND, or OVERWRITE_OR_IGNORE to replace the partitions written");
      }
      try (StagedFolder staged =
          new StagedFolder(isNew ? Objects.requireNonNull(target.getParent()) : target)) {
        checkOptions(staged.path());
        long count = writeSorted(rows, staged.path(), execution, zone);
        if (isNew) {
          staged.publish(target);
        } else {
          // Every place is checked before the first file moves.
          forEachFile(staged.path(), (file, place) -> {});
          forEachFile(staged.path(), PartitionedCopy::move);
        }
        return count;
      }
    } catch (IOException e) {
      throw FileErrors.unwritable(target, e);
    }
  }

  /** Has the format refuse a wrong option before the query runs. */
  private void checkOptions(Path staging) throws IOException {
    Path trial = staging.resolve("trial");
    files.write(trial.toString(), formatOptions, columns, Readers.EMPTY);
    Files.delete(trial);
  }

  private long writeSorted(BatchReader rows, Path staging, Execution execution, ZoneId zone)
      throws IOException {
    List<Type> types = columns.stream().map(Column::type).toList();
    RowOrder order = RowOrder.ascending(types, keys);
    long count = 0;
    try (BatchReader sorted = Sorter.sort(rows, execution, order, Long.MAX_VALUE)) {
      SortedRuns runs = new SortedRuns(sorted, order);
      for (Batch first = runs.peek(); first != null; first = runs.peek()) {
        Path folder = staging;
        List<Integer> kept = new ArrayList<>(IntStream.range(0, columns.size()).boxed().toList());
        for (Integer key : keys) {
          Object value = first.column(key).get(0);
          folder = folder.resolve(PartitionNames.of(columns.get(key), value, zone));
          if (!options.flag(KEEP_KEYS, false)
              && PartitionNames.suffices(value, types.get(key), zone)) {
            kept.remove(key);
          }
        }
        count +=
            files.write(
                freeName(Files.createDirectories(folder)).toString(),
                formatOptions,
                kept.stream().map(columns::get).toList(),
                Readers.map(runs.nextRun(), batch -> batch.select(kept)));
      }
    }
    return count;
  }

  /** Two values can share a name, as two instants do when the clocks are put back. */
  private Path freeName(Path folder) {
    int number = 0;
    while (Files.exists(folder.resolve(stem + number + ending))) {
      number++;
    }
    return folder.resolve(stem + number + ending);
  }

  private interface FileStep {
    void take(Path file, Path place) throws IOException;
  }

  /** Takes a step for each staged file, with its place in the target if that may be written. */
  private void forEachFile(Path staging, FileStep step) throws IOException {
    try (Stream<Path> tree = Files.walk(staging)) {
      for (Iterator<Path> each = tree.filter(Files::isRegularFile).iterator(); each.hasNext(); ) {
        Path file = each.next();
        Path place = files.resolve(target.resolve(staging.relativize(file)).toString());
        DurableTable.refuseWithin(place);
        step.take(file, place);
      }
    }
  }

  private static void move(Path file, Path place) throws IOException {
    Files.createDirectories(Objects.requireNonNull(place.getParent()));
    Files.move(file, place, StandardCopyOption.ATOMIC_MOVE);
  }
}
