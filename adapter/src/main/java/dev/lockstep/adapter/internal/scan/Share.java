package dev.lockstep.adapter.internal.scan;

import dev.lockstep.engine.TimeRange;
import java.util.stream.LongStream;

/**
 * A stretch of the rows that a scan needs, by their places rather than their times.
 *
 * @param from the fraction of the rows that come before it
 * @param to the fraction that do not come after it
 */
public record Share(double from, double to) {
  /** A timeline of places runs from 0 to here. */
  private static final long END = 1 << 20;

  /** Returns the share for a range of a timeline that has {@link #cuts}. */
  static Share of(TimeRange places) {
    return new Share(
        (double) Math.max(0, places.first()) / END,
        (double) (Math.min(END - 1, places.last()) + 1) / END);
  }

  static long[] cuts(int parts) {
    return LongStream.range(1, parts).map(part -> part * END / parts).toArray();
  }

  /** Returns whether a piece belongs here. Of adjoining shares, exactly one takes it. */
  public boolean takes(long rowsBefore, long rows, long allRows) {
    double middle = Math.min((rowsBefore + rows / 2.0) / Math.max(1, allRows), Math.nextDown(1.0));
    return middle >= from && middle < to;
  }
}
