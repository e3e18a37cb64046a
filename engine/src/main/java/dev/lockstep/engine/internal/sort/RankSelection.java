package dev.lockstep.engine.internal.sort;

import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;

/** Finds the value of a rank among some longs, in linear time and without sorting them. */
public final class RankSelection {
  /** So few values are sorted rather than split. */
  private static final int SMALL = 24;

  private RankSelection() {}

  /**
   * Puts one rank in its place, with no greater value before it and no less one after it, and
   * returns its value. Random pivots leave no input that is always slow.
   */
  public static long select(long[] keys, int from, int to, int rank) {
    int start = from;
    int end = to;
    while (end - start > SMALL) {
      ThreadLocalRandom random = ThreadLocalRandom.current();
      long one = keys[random.nextInt(start, end)];
      long two = keys[random.nextInt(start, end)];
      long pivot =
          Math.max(
              Math.min(one, two), Math.min(Math.max(one, two), keys[random.nextInt(start, end)]));
      int less = moveLess(keys, start, end, pivot);
      if (rank < less) {
        end = less;
      } else if (less - start > (end - start) / 8) {
        start = less;
      } else {
        // So few are less that many may equal the pivot, and those must not be split again.
        start = pivot == Long.MAX_VALUE ? end : moveLess(keys, less, end, pivot + 1);
        if (rank < start) {
          return pivot;
        }
      }
    }
    Arrays.sort(keys, start, end);
    return keys[rank];
  }

  /** Moves the values below a limit to the front, without a branch, and returns where they end. */
  private static int moveLess(long[] keys, int from, int to, long limit) {
    int end = from;
    for (int i = from; i < to; i++) {
      long key = keys[i];
      keys[i] = keys[end];
      keys[end] = key;
      end += less(key, limit);
    }
    return end;
  }

  /** Returns 1 or 0, by bits rather than by a branch. */
  public static int less(long first, long second) {
    long difference = first - second;
    return (int) ((difference ^ ((first ^ second) & (difference ^ first))) >>> 63);
  }
}
