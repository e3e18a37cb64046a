package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.SourceContract;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.io.TempDir;

/** Holds every kind of table of files to the contract of a source. */
class FileContractTest {
  private static final Map<String, String> SMALL_GROUPS = Map.of("row_group_size", "400");

  @TempDir static Path folder;

  /** Stores the rows in files below the folder. */
  abstract static class Stored extends SourceContract {
    final FileTables tables = new FileTables(folder, ZoneOffset.UTC, FileThreads.of(2), path -> {});

    Source store(String name, Map<String, String> options, Batch rows) throws IOException {
      Files.createDirectories(folder.resolve(name).getParent());
      tables.write(name, options, COLUMNS, BatchReader.of(List.of(rows)));
      return tables.open(name, null, Map.of());
    }
  }

  @Nested
  class Csv extends Stored {
    @Override
    protected int size() {
      return 15_000;
    }

    @Override
    protected Source sourceOf(Batch rows) throws IOException {
      return store("rows.csv", Map.of(), rows);
    }
  }

  @Nested
  class GzippedCsv extends Stored {
    @Override
    protected Source sourceOf(Batch rows) throws IOException {
      return store("rows.csv.gz", Map.of(), rows);
    }
  }

  @Nested
  class Parquet extends Stored {
    @Override
    protected Source sourceOf(Batch rows) throws IOException {
      return store("rows.parquet", SMALL_GROUPS, rows);
    }
  }

  @Nested
  class Json extends Stored {
    @Override
    protected Source sourceOf(Batch rows) throws IOException {
      return store("rows.jsonl", Map.of(), rows);
    }
  }

  @Nested
  class Arrow extends Stored {
    @Override
    protected Source sourceOf(Batch rows) throws IOException {
      return store("rows.arrow", Map.of(), rows);
    }
  }

  @Nested
  class ConsecutiveFiles extends Stored {
    @Override
    protected Source sourceOf(Batch rows) throws IOException {
      store("consecutive/b.csv", Map.of(), rows.slice(0, 1000));
      store("consecutive/a.csv", Map.of(), rows.slice(1000, rows.size()));
      return tables.open("consecutive/*.csv", null, Map.of());
    }
  }

  @Nested
  class OverlappingFiles extends Stored {
    @Override
    protected Source sourceOf(Batch rows) throws IOException {
      for (int part = 0; part < 3; part++) {
        int[] own = IntStream.iterate(part, row -> row < rows.size(), row -> row + 3).toArray();
        String name = "overlapping/part=" + part + "/rows.parquet";
        store(name, Map.of("row_group_size", "100"), rows.gather(own, own.length));
      }
      return tables.open("overlapping", null, Map.of());
    }
  }
}
