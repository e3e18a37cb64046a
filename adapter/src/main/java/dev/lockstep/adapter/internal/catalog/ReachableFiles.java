package dev.lockstep.adapter.internal.catalog;

import dev.lockstep.adapter.Sink;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.durable.DurableTable;
import dev.lockstep.adapter.internal.file.FileTables;
import dev.lockstep.adapter.internal.file.StandardInput;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.adapter.internal.partition.PartitionedCopy;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.calcite.schema.lookup.Named;
import org.jspecify.annotations.Nullable;

/** The files that a connection may reach from one directory. */
public final class ReachableFiles {
  private static final Pattern PATH = Pattern.compile("[/*]|\\.\\w+$");

  private final AccessPolicy access;
  private final FileTables files;
  private final boolean convertsEpochs;

  private ReachableFiles(AccessPolicy access, SourceEnvironment environment) {
    this.access = access;
    this.convertsEpochs = environment.convertsEpochs();
    Path directory = access.directory() == null ? Path.of("") : access.directory();
    this.files =
        new FileTables(
            directory,
            environment.zone(),
            new FileThreads(environment.threads(), environment.checkCancelled()),
            access::check);
  }

  /** Returns the access for the paths that SQL text names. */
  public static ReachableFiles of(SourceEnvironment environment) {
    return new ReachableFiles(environment.access(), environment);
  }

  /** Returns the access to a schema's own directory, if it has one. */
  public static ReachableFiles ofSchema(@Nullable Path directory, SourceEnvironment environment) {
    boolean confined = environment.access().confined();
    return new ReachableFiles(new AccessPolicy(directory, confined, false, false), environment);
  }

  /** Throws unless a schema's directory, if it has one, is a folder. */
  public static void checkDirectory(@Nullable Path directory) {
    if (directory != null && !Files.isDirectory(directory)) {
      throw new LockstepException(
          Code.STORAGE,
          "The directory "
              + directory
              + (Files.exists(directory) ? " is a file, not a folder" : " does not exist"));
    }
  }

  /** Returns whether a quoted table name looks like a path, as in {@code FROM 'trades.csv'}. */
  public static boolean isPath(String name) {
    return PATH.matcher(name).find();
  }

  /** Returns the locations of the directory's tables, by names that ignore case. */
  public Map<String, String> list() {
    return access.directory() == null ? Map.of() : files.list();
  }

  /** Opens the directory's table with a name, in any case, or returns null if there is none. */
  public @Nullable Named<Source> find(String name) {
    for (Map.Entry<String, String> file : list().entrySet()) {
      if (file.getKey().equalsIgnoreCase(name)) {
        return new Named<>(file.getKey(), open(file.getValue(), Map.of()));
      }
    }
    String piped = StandardInput.locationOf(name);
    return piped == null ? null : new Named<>(name, open(piped, Map.of()));
  }

  public Source open(String location, Map<String, String> options) {
    Map<String, String> others = new HashMap<>(options);
    String format = others.remove("format");
    boolean isPlain = others.isEmpty() && (format == null || format.equalsIgnoreCase("parquet"));
    DurableTable table = isPlain ? durableAt(location) : null;
    if (!convertsEpochs) {
      others.putIfAbsent("convert_epochs", "false");
    }
    return table != null ? table.source() : files.open(location, format, others);
  }

  /** Returns the directory's durable table with a name, in any case, or null if there is none. */
  public @Nullable DurableTable findDurable(String name) {
    String[] entries =
        access.directory() == null ? null : access.directory().toAbsolutePath().toFile().list();
    return Stream.of(entries == null ? new String[0] : entries)
        .filter(name::equalsIgnoreCase)
        .sorted()
        .map(this::durableAt)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** Returns the durable table in a folder, or null if the location is anything else. */
  public @Nullable DurableTable durableAt(String location) {
    Path folder;
    try {
      folder = files.resolve(location);
    } catch (LockstepException e) {
      // A pattern need not be a path, and whoever opens a path that is out of reach is told so.
      return null;
    }
    return DurableTable.isAt(folder) ? new DurableTable(folder, files, access::check) : null;
  }

  /** Returns the absolute path of a folder that a statement names, which need not exist. */
  public Path folder(String location) {
    return files.resolve(location).toAbsolutePath();
  }

  /** Makes a durable table, and returns false if another has taken its folder. */
  public boolean createDurable(String location, TableLayout layout, Consumer<Sink> filler) {
    access.checkWritesFiles();
    Path folder = folder(location);
    if (folder.normalize().equals(folder("").normalize())) {
      throw FileErrors.unwritable(folder, "a table needs a folder of its own within the directory");
    }
    return DurableTable.create(folder, layout, files, access::check, filler);
  }

  /** Writes rows to a file, and returns their number. The caller closes the reader. */
  public long write(
      String location, Map<String, String> options, List<Column> columns, BatchReader rows) {
    access.checkWritesFiles();
    DurableTable.refuseWithin(files.resolve(location));
    return files.write(location, options, columns, rows);
  }

  /** Prepares to write rows to a folder for each value of some columns, given by their indexes. */
  public PartitionedCopy partitioned(
      String location, Map<String, String> options, List<Column> columns, List<Integer> keys) {
    access.checkWritesFiles();
    return new PartitionedCopy(files, location, options, columns, keys);
  }
}
