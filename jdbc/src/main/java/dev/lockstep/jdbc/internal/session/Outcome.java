package dev.lockstep.jdbc.internal.session;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import java.util.List;
import java.util.function.DoubleSupplier;

/** What running a statement gives: rows or a count. */
public sealed interface Outcome {
  /**
   * A result, computed as it is read. The caller closes the reader.
   *
   * @param timeColumn the column that carries the result's timeline, or -1
   * @param progress the share of the input read so far, from 0 to 1, or negative if unknown; any
   *     thread may ask
   */
  record Rows(List<Column> columns, int timeColumn, BatchReader reader, DoubleSupplier progress)
      implements Outcome {}

  /** The number of rows that a statement wrote; 0 for one that only defines something. */
  record Count(long rows) implements Outcome {}
}
