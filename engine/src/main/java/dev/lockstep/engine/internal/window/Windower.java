package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;

/** Decides which slot each row is added to, and which slots make up each window. */
interface Windower {
  /** The slot of a row that is in no window. */
  int NO_SLOT = -1;

  /**
   * Writes the slots of the rows from {@code from} on, and returns the first row that it left out.
   * It may stop once {@link WindowSlots#isFull}, even before the first row.
   */
  int assign(Batch rows, long[] times, int[] partitions, int from, int[] slots);

  /** Returns whether {@link #assign} ever gives a row {@link #NO_SLOT}. */
  default boolean leavesRowsOut() {
    return false;
  }

  /** Makes room for the partitions below {@code count}. */
  void ensurePartitions(int count);

  /**
   * Ends a partition's open windows after the last row of the input. If it returns false, it
   * stopped at {@link WindowSlots#isFull} and is to be called again.
   */
  boolean finish(int partition);

  /** Returns roughly how much memory the state takes. */
  long bytes();
}
