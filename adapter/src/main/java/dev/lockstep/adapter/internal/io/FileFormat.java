package dev.lockstep.adapter.internal.io;

import dev.lockstep.engine.Column;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.List;

/**
 * A format of files. Lockstep finds formats with {@link java.util.ServiceLoader}, so one that needs
 * a library of its own lives in a module of its own, which only its users depend on.
 *
 * <p>A format says what one file holds. Folders, patterns, path columns, declared types, the time
 * column, order and threads are the same for all formats, and none of their business.
 */
public interface FileFormat {
  /** Returns the lower-case name that {@code FORMAT} and a model's {@code type} give. */
  String name();

  default List<String> otherNames() {
    return List.of();
  }

  /** Returns the name for messages, such as {@code Parquet}. */
  String title();

  /** Returns a regular expression for the endings of file names, without the first dot. */
  String endings();

  /** Returns the claim of a file with one of the endings, which is in lower case. */
  Claim claim(String ending);

  /** Returns whether a file's first eight bytes, as ISO 8859-1, show that it has this format. */
  default boolean isSignature(String start) {
    return false;
  }

  /** Returns the options for reading, beside those of every table of files. */
  default List<String> readOptions() {
    return List.of();
  }

  /**
   * Examines the files of one table, and returns one result for each.
   *
   * @param zone applies to times that have no offset
   */
  List<DataFile> examine(
      List<FileStamp> stamps, FileOptions options, ZoneId zone, FileThreads threads);

  /**
   * How surely an ending marks a table. Of files that vie for a name or a folder, the earliest
   * wins.
   */
  enum Claim {
    /** CSV and Parquet. */
    FIRST,
    /** Text that may be data or notes. It is no part of a folder that has sure data. */
    NOTES,
    /** Other sure data. */
    SECOND,
    /** Also the ending of settings and of binary files. */
    VAGUE,
    LOG
  }

  /** A format that can also be written. */
  interface Writable extends FileFormat {
    List<String> writeOptions();

    /** Starts a file, whose name may settle what the options leave open. */
    BatchWriter writer(
        OutputStream output, String name, List<Column> columns, FileOptions options, ZoneId zone)
        throws IOException;
  }
}
