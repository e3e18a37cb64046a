package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.internal.aggregate.Accumulator;
import java.util.Arrays;

/**
 * Cuts time into adjoining windows. All partitions move from window to window together, so the
 * output ascends by start and the rows between two borders need no look at their times.
 */
final class TumblingWindower implements Windower {
  private final WindowSlots slots;
  private final WindowGrid grid;
  private int[] slotOfPartition = {};

  /** The partitions in the current window as they arrived, and a spare entry after them. */
  private int[] present = {};

  private int presentCount;
  private long start = Long.MIN_VALUE;
  private long end = Long.MIN_VALUE;

  TumblingWindower(WindowSlots slots, WindowGrid grid) {
    this.slots = slots;
    this.grid = grid;
  }

  @Override
  public void ensurePartitions(int count) {
    int known = slotOfPartition.length;
    if (count > known) {
      int capacity = Accumulator.grownCapacity(known, count);
      slotOfPartition = Arrays.copyOf(slotOfPartition, capacity);
      Arrays.fill(slotOfPartition, known, capacity, NO_SLOT);
      present = Arrays.copyOf(present, capacity + 1);
    }
  }

  @Override
  public int assign(Batch rows, long[] times, int[] partitions, int from, int[] rowSlots) {
    int row = from;
    while (row < rows.size()) {
      if (times[row] >= end && end < Long.MAX_VALUE) {
        closeAll();
        long window = grid.lastAt(times[row]);
        start = grid.start(window);
        end = grid.end(window);
      }
      int to = firstOutside(times, row, rows.size());
      assignRun(partitions, row, to, rowSlots);
      row = to;
    }
    return row;
  }

  /** Has no branch: whether a row is its partition's first in the window cannot be predicted. */
  private void assignRun(int[] partitions, int from, int to, int[] rowSlots) {
    int[] open = slotOfPartition;
    int[] arrivals = present;
    int count = presentCount;
    int firstSlot = slots.findRun(Math.min(to - from, open.length - count));
    int slotOfArrivalZero = firstSlot - count;
    for (int row = from; row < to; row++) {
      int partition = partitions[row];
      int known = open[partition];
      int isNew = known >> (Integer.SIZE - 1);
      int slot = known ^ ((known ^ (slotOfArrivalZero + count)) & isNew);
      open[partition] = slot;
      rowSlots[row] = slot;
      arrivals[count] = partition;
      count -= isNew;
    }
    slots.take(firstSlot, slotOfArrivalZero + count);
    presentCount = count;
  }

  /** Gallops, then bisects, from a row that is inside the current window. */
  private int firstOutside(long[] times, int inside, int size) {
    int low = inside;
    int stride = 1;
    while (low + stride < size && times[low + stride] < end) {
      low += stride;
      stride *= 2;
    }
    int high = Math.min(size, low + stride);
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (times[middle] < end) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private void closeAll() {
    for (int i = 0; i < presentCount; i++) {
      int partition = present[i];
      slots.emit(slotOfPartition[partition], partition, start, end);
      slotOfPartition[partition] = NO_SLOT;
    }
    presentCount = 0;
  }

  /** Ends all partitions at once, in the order that a later row would have. */
  @Override
  public boolean finish(int partition) {
    closeAll();
    return true;
  }

  @Override
  public long bytes() {
    return 2L * Integer.BYTES * present.length;
  }
}
