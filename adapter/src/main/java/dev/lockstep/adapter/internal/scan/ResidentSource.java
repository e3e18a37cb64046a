package dev.lockstep.adapter.internal.scan;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.TimeRange;

/**
 * One of Lockstep's own sources in memory. Its batches need no checking, and reading them copies
 * nothing, so it has no use for a request's keys.
 */
public interface ResidentSource extends Source {
  /** Returns the range from the first row's time to the last's, or all time if it is not known. */
  default TimeRange span() {
    return TimeRange.ALL;
  }

  /** Returns a number that a column's distinct values, NULL among them, do not exceed. */
  default long mostValues(int column) {
    return Long.MAX_VALUE;
  }
}
