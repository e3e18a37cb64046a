package dev.lockstep.engine.internal.join;

/**
 * For each row of the driver's batch, the places in some {@link KeyGroups} of its candidates, and a
 * way to go through them from the nearest outwards. The rows gone through are always a range.
 */
final class CandidateRanges {
  private final DriverRows driver;
  private final KeyGroups groups;

  /**
   * The candidates are at {@code [first, end)}, and those gone through at {@code [left, right)}.
   */
  int[] first = {};

  int[] end = {};
  int[] left = {};
  int[] right = {};

  CandidateRanges(DriverRows driver, KeyGroups groups) {
    this.driver = driver;
    this.groups = groups;
  }

  void makeRoom(int size) {
    if (first.length < size) {
      first = new int[size];
      end = new int[size];
      left = new int[size];
      right = new int[size];
    }
  }

  boolean hasNext(int row) {
    return left[row] > first[row] || right[row] < end[row];
  }

  /** Returns the place of the nearest candidate that has not been gone through. */
  int next(int row) {
    long[] times = groups.times();
    boolean back =
        right[row] == end[row]
            || (left[row] > first[row]
                && compareDistance(row, times[left[row] - 1], times[right[row]]) <= 0);
    return back ? --left[row] : right[row]++;
  }

  /** Compares exactly how far two probe times are from a driver row's time. */
  int compareDistance(int row, long time, long other) {
    long anchor = driver.anchors()[row];
    if (time > anchor) {
      return other > anchor ? Long.compare(time, other) : -compareDistance(row, other, time);
    }
    if (other <= anchor) {
      return Long.compare(other, time);
    }
    long back = anchor - time;
    long ahead = other - anchor;
    int order = Long.compareUnsigned(back, ahead);
    if (order > 0 || (order < 0 && ahead - back != 1)) {
      return order;
    }
    double fraction = driver.fraction(row);
    return Double.compare(fraction, order == 0 ? 0 : 0.5);
  }
}
