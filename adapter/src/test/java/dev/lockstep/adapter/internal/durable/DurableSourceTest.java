package dev.lockstep.adapter.internal.durable;

import dev.lockstep.adapter.Sink;
import dev.lockstep.adapter.SinkWriter;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.SourceContract;
import dev.lockstep.adapter.internal.file.FileTables;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.memory.DeclaredColumn;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.engine.Batch;
import dev.lockstep.rel.internal.table.ColumnRules;
import dev.lockstep.rel.internal.table.TableRules;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** Tests the source of a durable table that has a file on disk and a last one in memory. */
class DurableSourceTest extends SourceContract {
  @TempDir static Path directory;

  @Override
  protected int size() {
    return 70_000;
  }

  @Override
  protected Source sourceOf(Batch rows) {
    FileTables files = new FileTables(directory, ZoneOffset.UTC, FileThreads.of(2), path -> {});
    List<DeclaredColumn> fields =
        COLUMNS.stream()
            .map(column -> new DeclaredColumn(column.name(), column.type(), ColumnRules.PLAIN))
            .toList();
    Path folder = directory.resolve("t");
    DurableTable.create(
        folder,
        new TableLayout(fields, TableRules.PLAIN),
        files,
        path -> {},
        sink -> append(sink, rows.slice(0, 66_000)));
    DurableTable table = new DurableTable(folder, files, path -> {});
    append(table, rows.slice(66_000, 68_000));
    append(table, rows.slice(68_000, size()));
    return table.source();
  }

  private static void append(Sink sink, Batch rows) {
    try (SinkWriter writer = sink.begin(() -> {})) {
      writer.write(rows);
      writer.commit();
    }
  }
}
