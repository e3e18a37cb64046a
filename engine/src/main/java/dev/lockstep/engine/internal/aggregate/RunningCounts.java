package dev.lockstep.engine.internal.aggregate;

import org.jspecify.annotations.Nullable;

/** Counts the values that are not NULL in each of some {@link RowRanges}. */
final class RunningCounts {
  private RunningCounts() {}

  /** Returns the count of each range, given the NULLs of the batch's rows. */
  static int[] of(boolean @Nullable [] nulls, RowRanges ranges) {
    int[] from = ranges.from();
    int[] to = ranges.to();
    int[] counts = new int[ranges.count()];
    for (int range = 0; range < counts.length; range++) {
      counts[range] = to[range] - from[range];
    }
    if (nulls != null) {
      int[] rows = ranges.rows();
      int[] nullsBefore = new int[ranges.size() + 1];
      for (int place = 0; place < ranges.size(); place++) {
        nullsBefore[place + 1] = nullsBefore[place] + (nulls[rows[place]] ? 1 : 0);
      }
      for (int range = 0; range < counts.length; range++) {
        counts[range] -= nullsBefore[to[range]] - nullsBefore[from[range]];
      }
    }
    return counts;
  }
}
