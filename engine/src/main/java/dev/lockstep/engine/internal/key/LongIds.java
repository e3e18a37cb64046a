package dev.lockstep.engine.internal.key;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Numbers distinct longs from 0: a hash table with open addressing. Its slots are only ints, since
 * a large table spends its time waiting for memory.
 */
final class LongIds {
  private static final int INITIAL_BITS = 4;

  /** Up to so many slots a table is kept sparse, so that few keys are not at their first slot. */
  private static final int SPARSE_SLOTS = 1 << 14;

  private static final int AMPLE_SLOTS = 1 << 22;

  private static final int STRIDE = 256;
  private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

  /**
   * A slot is 0, or has an id plus 1 in the bits that number the slots and more of its hash above.
   */
  private int[] slots = new int[1 << INITIAL_BITS];

  private int shift = Long.SIZE - INITIAL_BITS;

  /** The value of each id, one place further on. */
  private long[] values = new long[1 << INITIAL_BITS];

  private final BitSet skipped = new BitSet(0);
  private int size;
  private int growsAt = slots.length / 8;
  private int[] misses = {};

  /** Spreads any difference between two values over the high bits. */
  private static long mix(long value) {
    long mixed = value * GOLDEN_RATIO;
    return (mixed ^ (mixed >>> Integer.SIZE)) * GOLDEN_RATIO;
  }

  int size() {
    return size;
  }

  long bytes() {
    return (long) Integer.BYTES * slots.length + (long) Long.BYTES * values.length;
  }

  /** Returns the size of the arrays that so many more values would make. */
  long growthBytes(int more) {
    long count = (long) size + more;
    long slotCount = slotsFor(count);
    return (slotCount > slots.length ? Integer.BYTES * slotCount : 0)
        + (count >= values.length ? Long.BYTES * 2 * Long.highestOneBit(count) : 0);
  }

  private static long slotsFor(long count) {
    long dense = 4 * Long.highestOneBit(count);
    // Growing by four moves a key less often, for as long as the spare slots do not matter.
    long ample =
        Long.numberOfTrailingZeros(dense) % 2 == 0 || dense > AMPLE_SLOTS ? dense : 2 * dense;
    return Math.max(ample, Math.min(SPARSE_SLOTS, 4 * dense));
  }

  long value(int id) {
    return values[id + 1];
  }

  int resolve(long value, boolean add) {
    int[] table = slots;
    int mask = table.length - 1;
    long hash = mix(value);
    int slot = (int) (hash >>> shift);
    for (int entry = table[slot]; entry != 0; entry = table[slot]) {
      if (((entry ^ (int) hash) & ~mask) == 0 && values[entry & mask] == value) {
        return (entry & mask) - 1;
      }
      slot = (slot + 1) & mask;
    }
    if (!add) {
      return KeyTable.ABSENT;
    }
    table[slot] = ((int) hash & ~mask) | (size + 1);
    return append(value);
  }

  /** Writes the id of each of the values from {@code from} up to, but without, {@code to}. */
  void resolve(long[] keys, int from, int to, int[] ids, boolean add) {
    if (misses.length < Math.min(STRIDE, to - from)) {
      misses = new int[Math.min(STRIDE, 2 * (to - from))];
    }
    for (int start = from; start < to; start += STRIDE) {
      int end = Math.min(to, start + STRIDE);
      // Keys that come from a time often stay the same for long.
      if (keys[start] == keys[end - 1]
          && Arrays.equals(keys, start, end - 1, keys, start + 1, end)) {
        Arrays.fill(ids, start, end, resolve(keys[start], add));
        continue;
      }
      guess(keys, start, end, ids);
      int missed = confirm(keys, start, end, ids);
      for (int i = 0; i < missed; i++) {
        ids[misses[i]] = resolve(keys[misses[i]], add);
      }
    }
  }

  // The next two loops have no branches, so that their cache misses overlap.

  /** Writes the id in each key's first slot if that may be the key's, and otherwise -1. */
  private void guess(long[] keys, int from, int to, int[] ids) {
    int[] table = slots;
    int mask = table.length - 1;
    int unused = shift;
    for (int row = from; row < to; row++) {
      long hash = mix(keys[row]);
      int entry = table[(int) (hash >>> unused)];
      int differences = (entry ^ (int) hash) & ~mask;
      ids[row] = (entry & mask & ~((differences | -differences) >> Integer.SIZE - 1)) - 1;
    }
  }

  /** Lists the rows whose guess is wrong, and returns how many there are. */
  private int confirm(long[] keys, int from, int to, int[] ids) {
    long[] known = values;
    int[] wrong = misses;
    int count = 0;
    for (int row = from; row < to; row++) {
      long differences = known[ids[row] + 1] ^ keys[row];
      wrong[count] = row;
      count += (int) ((differences | -differences | ids[row]) >>> Long.SIZE - 1);
    }
    return count;
  }

  /** Takes the next id without giving it a value. */
  int skipId() {
    skipped.set(size);
    return append(0);
  }

  private int append(long value) {
    if (++size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    values[size] = value;
    if (size == growsAt) {
      grow();
    }
    return size - 1;
  }

  /** The earliest keys, which are often the commonest, go in first and so get their own slots. */
  private void grow() {
    int[] table = new int[Math.toIntExact(slotsFor(size))];
    int mask = table.length - 1;
    slots = table;
    growsAt = table.length < SPARSE_SLOTS ? table.length / 8 : table.length / 2;
    shift = Long.numberOfLeadingZeros(mask);
    for (int id = 0; id < size; id++) {
      long hash = mix(values[id + 1]);
      int slot = (int) (hash >>> shift);
      while (table[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      table[slot] = skipped.get(id) ? 0 : ((int) hash & ~mask) | (id + 1);
    }
  }
}
