package dev.lockstep.adapter.internal.io;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file that has been examined: its columns, and its rows as pieces that threads can decode side
 * by side. It is immutable and holds neither rows nor a handle.
 */
public interface DataFile {
  FileStamp stamp();

  List<Column> columns();

  /** Returns whether a column holds only NULL and has no type of its own, so that any will do. */
  default boolean isUntyped(int column) {
    return false;
  }

  /** Returns false if a column of timestamps is known to have one that TIMESTAMP(9) cannot hold. */
  default boolean fitsNanoseconds(int column) {
    return true;
  }

  /** Returns the names of the columns that the file puts forward as its time, such as an index. */
  default List<String> statedTimes() {
    return List.of();
  }

  /** Returns the zone of a column whose timestamps are all written without an offset, else null. */
  default @Nullable ZoneId localZone(int column) {
    return null;
  }

  /** Returns whether a column is NULL throughout, because only other files have it. */
  default boolean lacks(int column) {
    return false;
  }

  /** Returns the value that has made a column of numbers into text, if one has. */
  default @Nullable Flaw causeOfText(int column) {
    return null;
  }

  /** Returns the rows that {@code ignore_errors} leaves out. */
  default SkippedRows skipped() {
    return SkippedRows.NONE;
  }

  int pieces();

  long rows(int piece);

  /**
   * Returns about how much memory it takes to decode some columns of a piece, without the batches.
   */
  long workingBytes(int piece, int[] columns);

  /** Returns whether a piece can be read without reading those before it. */
  boolean isSeekable();

  /** Returns what the file says of a column's values in a piece, or null if it says nothing. */
  default @Nullable Bounds bounds(int piece, int column) {
    return null;
  }

  /** Returns whether the {@link #bounds} are the very least and greatest of the values. */
  default boolean hasExactBounds(int piece, int column) {
    return false;
  }

  /**
   * Returns how many of a piece's values in a column are not NULL, or -1 if the file does not say.
   */
  default long values(int piece, int column) {
    return -1;
  }

  /** Returns whether the file says that a column ascends within each piece. */
  default boolean declaresAscending(int column) {
    return false;
  }

  /** Returns a key that is equal whenever the same bytes give a column the same values. */
  Object interpretation(int column);

  /** Opens the file to read some of its columns, in the given order. */
  Handle open(int[] columns, int batchSize);

  /** Does the same, but may leave out rows that fail a filter. */
  default Handle open(int[] columns, int batchSize, List<ValueFilter> filters) {
    return open(columns, batchSize);
  }

  /**
   * The limits of some values, in the form that {@code Vector.get} returns.
   *
   * @param nullable whether there may be NULLs as well
   */
  record Bounds(Object least, Object greatest, boolean nullable) {}

  /** An open file. */
  interface Handle extends AutoCloseable {
    /**
     * Returns the rows of a piece. One thread asks for pieces, in ascending order; the readers do
     * their work on whichever thread calls them, and need no closing.
     *
     * @param buffers memory that is the reader's own until it has given its last batch
     */
    BatchReader read(int piece, DecodeBuffers buffers);

    @Override
    void close();
  }
}
