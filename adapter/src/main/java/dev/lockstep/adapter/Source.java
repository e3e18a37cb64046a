package dev.lockstep.adapter;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import java.util.List;

/**
 * A table's rows, as of one moment. Its columns, time column and order never change; when they or
 * the rows may have, it stops being {@linkplain #isCurrent current} and Lockstep asks for a new
 * source. Several threads may read one source at once.
 */
public interface Source {
  List<Column> columns();

  /** Returns the index of the TIMESTAMP column that time joins and windows use, or -1. */
  default int timeColumn() {
    return -1;
  }

  /**
   * Returns whether every reader gives its rows in ascending order of the time column, with no NULL
   * time. This saves a sort. It is checked while reading, and a false claim fails the query.
   */
  default boolean isOrdered() {
    return false;
  }

  /**
   * Starts reading the requested columns, in the requested order. Batches may have any size. The
   * request's time range and keys say which rows are needed; returning others too is harmless.
   */
  BatchReader read(ScanRequest request);

  /**
   * Returns ascending times that cut an ordered source into up to {@code parts} ranges of about
   * equal size, for threads to read side by side. Return none unless reading a time range skips
   * most of the work for the rows outside it.
   */
  default long[] cuts(int parts) {
    return new long[0];
  }

  /** Returns the number of rows or an estimate of it, or -1 if unknown. */
  default long rowCount() {
    return -1;
  }

  /** Returns whether this source still describes the data. It is called before each query. */
  default boolean isCurrent() {
    return true;
  }
}
