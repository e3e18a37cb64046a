package dev.lockstep.engine.internal.sort;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Stably reorders row numbers by one array of longs after another. Each row travels as one long,
 * its key above its number, and only the bits in which the keys differ are looked at.
 */
final class RadixSort {
  /** A pass over more buckets than this allows would miss the processor's first cache. */
  private static final int MAX_DIGIT_BITS = 11;

  private final int[] order;
  private final int rowBits;
  private final int digitBits;
  private final int[] starts;
  private final Runnable checkCancelled;
  private long[] entries;
  private long[] spare;

  /** Takes over an array that holds each number below its length once. */
  RadixSort(int[] order, Runnable checkCancelled) {
    this.order = order;
    this.rowBits = bitsOf(order.length);
    this.digitBits = Math.min(MAX_DIGIT_BITS, Math.max(4, rowBits));
    this.starts = new int[1 << digitBits];
    this.checkCancelled = checkCancelled;
    this.entries = new long[order.length];
    this.spare = new long[order.length];
  }

  int[] order() {
    return order;
  }

  /** Sorts by signed values. The NULL rows keep their order among themselves. */
  void byValues(long[] values, boolean @Nullable [] nulls, boolean descending) {
    if (nulls == null && isInOrder(values, descending)) {
      return;
    }
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    for (int row = 0; row < order.length; row++) {
      if (nulls == null || !nulls[row]) {
        min = Math.min(min, values[row]);
        max = Math.max(max, values[row]);
      }
    }
    int keyBits = min < max ? bitsOf(max - min) : 0;
    int room = Long.SIZE - rowBits;
    for (int shift = 0; shift < keyBits; shift += room) {
      for (int i = 0; i < order.length; i++) {
        int row = order[i];
        long distance = descending ? max - values[row] : values[row] - min;
        long key = nulls != null && nulls[row] ? 0 : distance >>> shift;
        entries[i] = key << rowBits | row;
      }
      sortEntries(Math.min(room, keyBits - shift));
    }
  }

  /** Series are often sorted by a key and then by their time, in which they are already. */
  private boolean isInOrder(long[] values, boolean descending) {
    for (int i = 1; i < order.length; i++) {
      long before = values[order[i - 1]];
      long after = values[order[i]];
      if (descending ? before < after : before > after) {
        return false;
      }
    }
    return true;
  }

  /** Moves the flagged rows to the front or to the back. */
  void byFlags(boolean[] flags, boolean flaggedFirst) {
    for (int i = 0; i < order.length; i++) {
      entries[i] = (flags[order[i]] == flaggedFirst ? 0L : 1L) << rowBits | order[i];
    }
    sortEntries(1);
  }

  private void sortEntries(int keyBits) {
    int passes = (keyBits + digitBits - 1) / digitBits;
    int bits = (keyBits + passes - 1) / passes;
    for (int done = 0; done < keyBits; done += bits) {
      checkCancelled.run();
      distribute(rowBits + done, (1 << bits) - 1);
    }
    long rowMask = (1L << rowBits) - 1;
    for (int i = 0; i < order.length; i++) {
      order[i] = (int) (entries[i] & rowMask);
    }
  }

  private void distribute(int shift, int mask) {
    long[] source = entries;
    long[] target = spare;
    int[] next = starts;
    Arrays.fill(next, 0, mask + 1, 0);
    for (long entry : source) {
      next[(int) (entry >>> shift) & mask]++;
    }
    int start = 0;
    for (int digit = 0; digit <= mask; digit++) {
      int count = next[digit];
      next[digit] = start;
      start += count;
    }
    for (long entry : source) {
      target[next[(int) (entry >>> shift) & mask]++] = entry;
    }
    entries = target;
    spare = source;
  }

  private static int bitsOf(long unsigned) {
    return Long.SIZE - Long.numberOfLeadingZeros(unsigned);
  }
}
