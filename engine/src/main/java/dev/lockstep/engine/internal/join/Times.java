package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;

/** Searches in ascending times, for places that are usually close to where the search begins. */
final class Times {
  private static final int HOP = 8;

  private Times() {}

  static long[] of(Batch rows, int column) {
    return ((LongVector) rows.column(column)).values();
  }

  /**
   * Returns the first place in {@code [from, to)} with a time after the given one, or {@code to}.
   */
  static int firstAfter(long[] times, int from, int to, long time) {
    return time == Long.MAX_VALUE ? to : firstFrom(times, from, to, time + 1);
  }

  /** Returns the first place in {@code [from, to)} with at least the given time, or {@code to}. */
  static int firstFrom(long[] times, int from, int to, long time) {
    if (to - from < HOP) {
      int place = from;
      while (place < to && times[place] < time) {
        place++;
      }
      return place;
    }
    int passed = hop(times, from, time);
    return passed < HOP ? from + passed : gallop(times, from + HOP, to, time);
  }

  /** Counts instead of branching, since nothing can predict where a merge will stop. */
  private static int hop(long[] times, int from, long time) {
    return (times[from] < time ? 1 : 0)
        + (times[from + 1] < time ? 1 : 0)
        + (times[from + 2] < time ? 1 : 0)
        + (times[from + 3] < time ? 1 : 0)
        + (times[from + 4] < time ? 1 : 0)
        + (times[from + 5] < time ? 1 : 0)
        + (times[from + 6] < time ? 1 : 0)
        + (times[from + 7] < time ? 1 : 0);
  }

  private static int gallop(long[] times, int from, int to, long time) {
    int low = from;
    int span = HOP;
    while (span <= to - low && times[low + span - 1] < time) {
      low += span;
      span *= 2;
    }
    int high = low + Math.min(span, to - low);
    while (high - low > HOP) {
      int middle = (low + high) >>> 1;
      if (times[middle] < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    if (to - low >= HOP) {
      return low + hop(times, low, time);
    }
    return firstFrom(times, low, high, time);
  }
}
