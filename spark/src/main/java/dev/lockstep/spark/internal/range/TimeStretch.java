package dev.lockstep.spark.internal.range;

import java.io.Serializable;
import java.util.List;

/**
 * Consecutive rows of a file, and the bounds of their times in microseconds.
 *
 * @param last {@link #NULL_TIME} if any of the times may be NULL
 */
record TimeStretch(long first, long last, long rows) implements Serializable {
  /** NULL counts as later than every time. */
  static final long NULL_TIME = Long.MAX_VALUE;

  /** Joins one or more stretches. */
  static TimeStretch covering(List<TimeStretch> parts) {
    return new TimeStretch(
        parts.stream().mapToLong(TimeStretch::first).min().orElseThrow(),
        parts.stream().mapToLong(TimeStretch::last).max().orElseThrow(),
        parts.stream().mapToLong(TimeStretch::rows).sum());
  }

  /** Returns the one time that best stands for all the rows. */
  long middle() {
    return last == NULL_TIME ? first : first / 2 + last / 2;
  }
}
