package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.io.BatchWriter;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileFormat;
import dev.lockstep.adapter.internal.io.FileFormat.Claim;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The way in to files: lists those of a directory, opens them as sources, and writes them. */
public final class FileTables {
  private final FileFinder finder;
  private final ZoneId zone;
  private final FileThreads threads;

  /**
   * Works from a directory, where relative paths start.
   *
   * @param zone applies to times that have no offset
   * @param threads examines the files that are opened
   * @param guard is given every path before it is touched, and throws if it is out of reach
   */
  public FileTables(Path directory, ZoneId zone, FileThreads threads, Consumer<Path> guard) {
    this.finder = new FileFinder(directory, guard);
    this.zone = zone;
    this.threads = threads;
  }

  /**
   * Returns the locations of the directory's tables, by names that ignore case. It opens no file.
   * Files that would share a name also get their endings in it, as in {@code trades_csv}.
   */
  public Map<String, String> list() {
    Map<Path, Claim> found = finder.tables();
    Map<String, List<Path>> rivals = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    found
        .keySet()
        .forEach(
            entry ->
                rivals
                    .computeIfAbsent(FileFormats.stem(entry), unused -> new ArrayList<>())
                    .add(entry));
    Map<String, String> tables = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    List<Path> others = new ArrayList<>();
    rivals.forEach(
        (name, entries) -> {
          Claim best = Collections.min(entries.stream().map(found::get).toList());
          List<Path> winners = entries.stream().filter(entry -> found.get(entry) == best).toList();
          // Opening a shared name gives the message that names the files.
          tables.put(
              name, winners.size() == 1 ? String.valueOf(winners.get(0).getFileName()) : name);
          entries.stream()
              .filter(
                  entry ->
                      winners.contains(entry)
                          ? winners.size() > 1
                          : found.get(entry) != Claim.NOTES)
              .forEach(others::add);
        });
    others.stream()
        .map(entry -> String.valueOf(entry.getFileName()))
        .forEach(location -> tables.putIfAbsent(location.replace('.', '_'), location));
    return tables;
  }

  /**
   * Returns the table in a file, a folder or the files that match a pattern.
   *
   * @param formatName if null, the files tell
   */
  public Source open(String location, @Nullable String formatName, Map<String, String> options) {
    FileFormat format = formatName == null ? null : FileFormats.named(formatName);
    FileSet files = finder.find(location, format);
    FileOptions checked = FileFormats.optionsForReading(files.format(), options);
    return FileSource.of(
        files,
        () -> isUnchanged(files, location, format),
        /* mayMakeTime= */ true,
        checked,
        checked.zone(zone),
        threads);
  }

  /**
   * Returns the table in the given files of a folder, with just their own columns. The caller tells
   * when they have changed.
   */
  public Source open(
      Path folder, List<FileStamp> stamps, String formatName, Map<String, String> options) {
    FileFormat format = FileFormats.named(formatName);
    FileSet files = new FileSet(folder.toString(), folder, format, stamps);
    return FileSource.of(
        files,
        () -> true,
        /* mayMakeTime= */ false,
        FileFormats.optionsForReading(format, options),
        zone,
        threads);
  }

  /** Returns the path of a location without wildcards, once the guard has let it pass. */
  public Path resolve(String location) {
    return finder.resolve(location);
  }

  private boolean isUnchanged(FileSet files, String location, @Nullable FileFormat format) {
    try {
      return finder.find(location, format).equals(files);
    } catch (LockstepException e) {
      // Opening the table again says what became of it.
      return false;
    }
  }

  /**
   * Writes rows to a file and returns their number. Until it has succeeded, any file of that name
   * stays as it was. The caller closes the reader.
   */
  public long write(
      String location, Map<String, String> options, List<Column> columns, BatchReader rows) {
    Path target = finder.resolve(location);
    FileFormat.Writable format = formatToWrite(target, options);
    FileOptions checked = FileFormats.optionsForWriting(format, options);
    if (Files.exists(target) && !Files.isRegularFile(target)) {
      throw FileErrors.unwritable(
          target, Files.isDirectory(target) ? "it is a folder" : "it is not a regular file");
    }
    try (AtomicFile file = new AtomicFile(target)) {
      BatchWriter writer =
          format.writer(
              file.stream(), String.valueOf(target.getFileName()), columns, checked, zone);
      long count = 0;
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        writer.write(batch);
        count += batch.size();
      }
      writer.finish();
      file.commit();
      return count;
    } catch (IOException e) {
      throw FileErrors.unwritable(target, e);
    }
  }

  private static FileFormat.Writable formatToWrite(Path target, Map<String, String> options) {
    Map<String, String> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    byName.putAll(options);
    String named = byName.get("format");
    FileFormat format = named == null ? FileFormats.ofName(target) : FileFormats.named(named);
    if (format == null) {
      throw FileErrors.unwritable(
          target,
          "its name does not show the format; end it in .csv, .parquet, .jsonl or .arrow, or add (FORMAT csv)");
    }
    if (format instanceof FileFormat.Writable writable) {
      return writable;
    }
    throw FileErrors.unwritable(target, format.title() + " files can only be read");
  }
}
