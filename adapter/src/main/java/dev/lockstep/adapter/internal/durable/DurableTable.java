package dev.lockstep.adapter.internal.durable;

import dev.lockstep.adapter.Sink;
import dev.lockstep.adapter.SinkWriter;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.file.FileTables;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.OptionValues;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.rel.internal.table.TableRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** A table in a folder, with the definition that it had when it was opened. */
public final class DurableTable implements Sink {
  private final TableFolder folder;
  private final FileTables files;
  private final byte[] json;
  private final TableDefinition definition;

  /**
   * Opens the table in a folder.
   *
   * @param guard is given every file before it is read, and throws if it is out of reach
   */
  public DurableTable(Path path, FileTables files, Consumer<Path> guard) {
    this.folder = new TableFolder(path.toAbsolutePath(), guard);
    this.files = files;
    this.json = folder.readDefinition();
    this.definition = TableDefinition.parse(json, folder.definitionFile());
  }

  public static boolean isAt(Path folder) {
    return Files.isRegularFile(folder.resolve(TableDefinition.FILE));
  }

  /** Throws if a path that is about to be written is a table's folder, or lies below one. */
  public static void refuseWithin(Path path) {
    Path existing = path.toAbsolutePath();
    while (!Files.exists(existing)) {
      existing = Objects.requireNonNull(existing.getParent());
    }
    try {
      for (Path folder = existing.toRealPath(); folder != null; folder = folder.getParent()) {
        if (isAt(folder)) {
          throw FileErrors.unwritable(
              path,
              "the folder " + folder.getFileName() + " is a table, which only INSERT may add to");
        }
      }
    } catch (IOException e) {
      throw FileErrors.unwritable(path, e);
    }
  }

  /**
   * Makes a table in a new or empty folder, which appears only once it is filled.
   *
   * @param filler commits the first rows, even if there are none
   * @return false if another table has taken the folder
   */
  public static boolean create(
      Path path,
      TableLayout layout,
      FileTables files,
      Consumer<Path> guard,
      Consumer<Sink> filler) {
    byte[] json = TableDefinition.of(layout).toJson();
    try {
      Path target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
      if (Files.exists(target) && !(Files.isDirectory(target) && StagedFolder.isEmpty(target))) {
        throw new IOException("a table needs a new or empty folder of its own");
      }
      Path parent = Objects.requireNonNull(target.getParent());
      guard.accept(parent);
      refuseWithin(parent);
      try (StagedFolder staged = new StagedFolder(parent)) {
        Files.write(
            staged.path().resolve(TableDefinition.FILE),
            json,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.SYNC);
        filler.accept(new DurableTable(staged.path(), files, guard));
        staged.publish(target);
      }
      return true;
    } catch (IOException e) {
      if (isAt(path)) {
        return false;
      }
      throw FileErrors.unwritable(path, e);
    }
  }

  public Path path() {
    return folder.path();
  }

  public TableLayout layout() {
    return new TableLayout(definition.fields(), TableRules.PLAIN);
  }

  /** Returns false once the folder is gone, or has a table with other columns. */
  public boolean isCurrent() {
    try {
      return Arrays.equals(folder.readDefinition(), json);
    } catch (LockstepException e) {
      // Opening the table again says what became of it.
      return false;
    }
  }

  /** Returns the rows that are committed now. */
  public Source source() {
    return new DurableSource(this, folder.snapshot());
  }

  @Override
  public List<Column> columns() {
    return definition.columns();
  }

  @Override
  public int sortColumn() {
    return definition.declaredTime();
  }

  @Override
  public SinkWriter begin(Runnable checkCancelled) {
    return new DurableWriter(this, checkCancelled);
  }

  TableFolder folder() {
    return folder;
  }

  TableDefinition definition() {
    return definition;
  }

  /** Opens some of the table's files, at least one, and checks that they have its columns. */
  Source open(List<FileStamp> parts) {
    Map<String, String> options = new HashMap<>(Map.of("hive_partitioning", "false"));
    if (definition.timeColumn() >= 0) {
      options.put(
          "time_column", OptionValues.text(List.of(columns().get(definition.timeColumn()).name())));
    }
    Source source = files.open(path(), parts, "parquet", options);
    List<Column> stored = definition.storedColumns();
    if (!source.columns().stream().limit(stored.size()).toList().equals(stored)) {
      throw FileErrors.unreadable(
          path(), "its files do not have the columns that " + TableDefinition.FILE + " lists");
    }
    return source;
  }
}
