package dev.lockstep.engine.internal.key;

import java.util.Arrays;

/** Numbers distinct longs from 0: a hash table with open addressing. */
final class LongIds {
  private static final int INITIAL_BITS = 4;
  private static final int CACHED_LONGS = 1 << 16;
  private static final int STRIDE = 128;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  /** Pairs of a value and its id plus 1, side by side so that a lookup reads one cache line. */
  private long[] slots = new long[2 << INITIAL_BITS];

  private int shift = Long.SIZE - INITIAL_BITS;
  private long[] values = new long[1 << INITIAL_BITS];
  private int size;

  /** Means nothing, but keeps the compiler from dropping the reads of {@link #touch}. */
  private long touched;

  /** Spreads any difference between two values over the high bits. */
  private static long mix(long value) {
    long mixed = value * GOLDEN_RATIO;
    return (mixed ^ (mixed >>> Integer.SIZE)) * GOLDEN_RATIO;
  }

  int size() {
    return size;
  }

  long bytes() {
    return (long) Long.BYTES * (slots.length + values.length);
  }

  /** Returns the size of the arrays that so many more values would make. */
  long growthBytes(int more) {
    long count = (long) size + more;
    // Four longs of slots and one of values for each place, and the places double.
    return count <= slots.length / 4 ? 0 : 5L * Long.BYTES * 2 * Long.highestOneBit(count - 1);
  }

  long value(int id) {
    return values[id];
  }

  int resolve(long value, boolean add) {
    int slot = slotOf(value);
    int id = (int) slots[slot + 1] - 1;
    return id >= 0 || !add ? id : insert(slot, value);
  }

  /** Writes the id of each of the values from {@code from} up to, but without, {@code to}. */
  void resolve(long[] keys, int from, int to, int[] ids, boolean add) {
    for (int start = from; start < to; start += STRIDE) {
      int end = Math.min(to, start + STRIDE);
      if (slots.length > CACHED_LONGS) {
        touch(keys, start, end);
      }
      for (int row = start; row < end; row++) {
        ids[row] = resolve(keys[row], add);
      }
    }
  }

  /** Reads some values' slots in a loop without branches, so that the cache misses overlap. */
  private void touch(long[] keys, int from, int to) {
    long[] table = slots;
    long sum = touched;
    for (int row = from; row < to; row++) {
      sum += table[(int) (mix(keys[row]) >>> shift) << 1];
    }
    touched = sum;
  }

  /** Takes the next id without giving it a value. */
  int skipId() {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    return size++;
  }

  private int slotOf(long value) {
    long[] table = slots;

    int slot = (int) (mix(value) >>> shift) << 1;
    while (table[slot] != value && table[slot + 1] != 0) {
      slot = (slot + 2) & (table.length - 1);
    }
    return slot;
  }

  private int insert(int slot, long value) {
    int id = skipId();
    values[id] = value;
    slots[slot] = value;
    slots[slot + 1] = id + 1L;
    if (size > slots.length / 4) {
      grow();
    }
    return id;
  }

  private void grow() {
    long[] old = slots;
    slots = new long[2 * old.length];
    shift--;
    for (int from = 0; from < old.length; from += 2) {
      if (old[from + 1] != 0) {
        int to = slotOf(old[from]);
        slots[to] = old[from];
        slots[to + 1] = old[from + 1];
      }
    }
  }
}
