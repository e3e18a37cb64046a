package dev.lockstep.adapter.internal.memory;

import dev.lockstep.adapter.internal.scan.SortedTimes;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Resources;
import java.util.List;

/**
 * A table's rows at one moment, in batches that are all full but the last.
 *
 * @param ascendingColumn the time column if it ascends and has no NULL, else -1
 */
record TableChunks(List<Batch> batches, int ascendingColumn) {
  /** As long as an operator's batch, so that a scan can hand out the chunks themselves. */
  static final int SIZE = Resources.DEFAULT_BATCH_SIZE;

  /** The fewest rows that are worth a thread of their own. */
  static final int MIN_PART_SIZE = 4 * SIZE;

  long size() {
    int last = batches.size() - 1;
    return last < 0 ? 0 : (long) last * SIZE + batches.get(last).size();
  }

  long time(long row) {
    return times((int) (row / SIZE))[(int) (row % SIZE)];
  }

  /** Returns the first chunk with a time that is not before the given one, or their number. */
  int firstChunkReaching(long time) {
    int low = 0;
    int high = batches.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (times(middle)[batches.get(middle).size() - 1] < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns the first row whose time is not before the given one, or the number of rows. */
  long firstAtOrAfter(long time) {
    int chunk = firstChunkReaching(time);
    return chunk == batches.size()
        ? size()
        : (long) chunk * SIZE
            + SortedTimes.firstAtOrAfter(times(chunk), batches.get(chunk).size(), time);
  }

  /** Copies a column's rows from {@code from} up to, but without, {@code to}. */
  void copy(int column, long from, long to, VectorBuilder target) {
    for (long row = from; row < to; ) {
      int first = (int) (row % SIZE);
      int count = (int) Math.min(SIZE - first, to - row);
      target.addRange(batches.get((int) (row / SIZE)).column(column), first, first + count);
      row += count;
    }
  }

  private long[] times(int chunk) {
    return ((LongVector) batches.get(chunk).column(ascendingColumn)).values();
  }
}
