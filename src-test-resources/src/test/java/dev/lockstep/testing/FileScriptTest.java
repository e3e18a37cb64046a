package dev.lockstep.testing;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.file.FileTables;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.OptionValues;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type.Kind;
import dev.lockstep.jdbc.internal.driver.LockstepConnection;
import dev.lockstep.testing.script.LocalRun;
import dev.lockstep.testing.script.Run;
import dev.lockstep.testing.script.Script;
import dev.lockstep.testing.script.ScriptRunner;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs every SQL script with its tables read from copies in files. */
class FileScriptTest {

  @TempDir static Path folder;

  @TestFactory
  Stream<DynamicTest> fromCsv() {
    return ScriptRunner.tests(Script.all(), List.of(new FileRun("csv", false)));
  }

  @TestFactory
  Stream<DynamicTest> fromParquet() {
    return ScriptRunner.tests(Script.all(), List.of(new FileRun("parquet", true)));
  }

  @TestFactory
  Stream<DynamicTest> fromJson() {
    return ScriptRunner.tests(Script.all(), List.of(new FileRun("jsonl", false)));
  }

  @TestFactory
  Stream<DynamicTest> fromArrow() {
    return ScriptRunner.tests(Script.all(), List.of(new FileRun("arrow", true)));
  }

  private record FileRun(String ending, boolean typed) implements Run {
    @Override
    public String name() {
      return "files";
    }

    @Override
    public Connection connect(Properties properties) throws SQLException {
      Connection connection = LocalRun.DEFAULT.connect(properties);
      Map<Source, Source> copies = new IdentityHashMap<>();
      connection
          .unwrap(LockstepConnection.class)
          .session()
          .readTablesThrough(source -> copies.computeIfAbsent(source, this::copy));
      return connection;
    }

    private Source copy(Source table) {
      // These are written as text that is not read back as the same.
      Set<Kind> notStored = typed ? Set.of(Kind.OTHER) : Set.of(Kind.MONTHS, Kind.OTHER);
      if (table.columns().stream().anyMatch(column -> notStored.contains(column.type().kind()))) {
        return table;
      }
      List<Integer> indexes = IntStream.range(0, table.columns().size()).boxed().toList();
      List<Column> columns =
          indexes.stream().map(i -> new Column("c" + i, table.columns().get(i).type())).toList();
      FileTables files = new FileTables(folder, ZoneOffset.UTC, FileThreads.of(2), path -> {});
      String name = UUID.randomUUID() + "." + ending;
      // Even a small table gets several row groups, for queries to prune and threads to share.
      String groupSize = String.valueOf(Math.max(2, table.rowCount() / 8));
      try (BatchReader rows = table.read(new Everything(indexes))) {
        files.write(
            name,
            ending.equals("parquet") ? Map.of("row_group_size", groupSize) : Map.of(),
            columns,
            rows);
      }
      Map<String, String> options = new HashMap<>();
      if (!typed) {
        Map<String, String> types = new LinkedHashMap<>();
        columns.forEach(column -> types.put(column.name(), column.type().toString()));
        options.put("columns", OptionValues.text(types));
      }
      if (table.timeColumn() >= 0) {
        options.put("time_column", "c" + table.timeColumn());
      }
      return new Copy(table, files.open(name, null, options));
    }
  }

  /** A table's own description, with the rows of its file. */
  private record Copy(Source table, Source file) implements Source {
    @Override
    public List<Column> columns() {
      return table.columns();
    }

    @Override
    public int timeColumn() {
      return table.timeColumn();
    }

    @Override
    public boolean isOrdered() {
      return table.timeColumn() >= 0 && file.isOrdered();
    }

    @Override
    public BatchReader read(ScanRequest request) {
      return file.read(request);
    }

    @Override
    public long[] cuts(int parts) {
      return file.cuts(parts);
    }

    @Override
    public long rowCount() {
      return file.rowCount();
    }

    @Override
    public boolean isCurrent() {
      return table.isCurrent();
    }
  }

  private record Everything(List<Integer> columns) implements ScanRequest {
    @Override
    public TimeRange range() {
      return TimeRange.ALL;
    }

    @Override
    public Map<Integer, Set<Object>> keys() {
      return Map.of();
    }

    @Override
    public int batchSize() {
      return 1000;
    }

    @Override
    public int threads() {
      return 1;
    }

    @Override
    public void checkCancelled() {}
  }
}
