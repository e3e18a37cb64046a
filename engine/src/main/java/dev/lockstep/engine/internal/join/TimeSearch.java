package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;

/**
 * Searches in ascending times, for places that are usually close to where the search begins.
 * Nothing can predict where a merge will stop, so the first {@link #HOP} times are counted without
 * a branch.
 */
final class TimeSearch {
  static final int HOP = 16;

  private TimeSearch() {}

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
    if (to - from < HOP || ((times[from + HOP - 1] ^ time) | (times[from] ^ time)) < 0) {
      return gallop(times, from, to, time);
    }
    int quarters =
        before(times[from + 11], time)
            + before(times[from + 7], time)
            + before(times[from + 3], time);
    int start = from + 4 * quarters;
    int place =
        start
            + before(times[start + 3], time)
            + before(times[start + 2], time)
            + before(times[start + 1], time)
            + before(times[start], time);
    return place - from < HOP ? place : gallop(times, place, to, time);
  }

  /**
   * Does what {@link #firstFrom} does, and as fast near {@code to}. The array must go on for {@link
   * #HOP} places after that, and no time in the range may be 2<sup>63</sup> from the given one.
   */
  static int firstFromPadded(long[] times, int from, int to, long time) {
    int quarters =
        before(times, from + 11, to, time)
            + before(times, from + 7, to, time)
            + before(times, from + 3, to, time);
    int start = from + 4 * quarters;
    int place =
        start
            + before(times, start + 3, to, time)
            + before(times, start + 2, to, time)
            + before(times, start + 1, to, time)
            + before(times, start, to, time);
    return place - from < HOP ? place : gallop(times, place, to, time);
  }

  /** Does what {@link #firstFromPadded} does, and faster if that moves by one place at most. */
  static int firstFromNear(long[] times, int from, int to, long time) {
    int place = from + before(times, from, to, time);
    return before(times, place, to, time) == 0 ? place : gallop(times, place, to, time);
  }

  private static int before(long time, long other) {
    return (int) ((time - other) >>> (Long.SIZE - 1));
  }

  private static int before(long[] times, int place, int to, long time) {
    return before(times[place], time) & ((place - to) >> (Integer.SIZE - 1));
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
    while (low < high && times[low] < time) {
      low++;
    }
    return low;
  }
}
