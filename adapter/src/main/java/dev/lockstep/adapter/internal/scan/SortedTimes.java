package dev.lockstep.adapter.internal.scan;

/** Searches in an array of ascending times. */
public final class SortedTimes {
  private SortedTimes() {}

  /** Returns the first of {@code size} places whose time is not before a time, or {@code size}. */
  public static int firstAtOrAfter(long[] times, int size, long time) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (times[middle] < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
