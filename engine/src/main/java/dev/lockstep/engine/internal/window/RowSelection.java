package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;

/** Picks rows out of batches. */
final class RowSelection {
  private RowSelection() {}

  /** Returns the given rows, which ascend; the batch itself if they are all. */
  static Batch keep(Batch batch, int[] rows, int count) {
    return count == batch.size() ? batch : batch.gather(rows, count);
  }

  /** Returns the rows where a column has a value. The scratch array has room for every row. */
  static Batch whereNotNull(Batch batch, int column, int[] scratch) {
    boolean[] nulls = batch.column(column).nulls();
    if (nulls == null) {
      return batch;
    }
    int count = 0;
    for (int row = 0; row < batch.size(); row++) {
      scratch[count] = row;
      count += nulls[row] ? 0 : 1;
    }
    return keep(batch, scratch, count);
  }
}
