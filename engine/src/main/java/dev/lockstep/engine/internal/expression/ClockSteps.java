package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.WallClock;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;

/**
 * Computes a function of times that changes only when the clocks show another second, minute, hour
 * or day: once for all the rows in sequence that share such a step. It is for one thread.
 */
final class ClockSteps {
  private final WallClock clock;
  private final int seconds;
  private final long ticks;

  /** The results of the last batch that lay in one step, which the next can often share. */
  private long[] uniform = {};

  ClockSteps(int seconds, int digits, ZoneId zone) {
    this.clock = new WallClock(digits, zone);
    this.seconds = seconds;
    this.ticks = seconds * Timestamps.ticksPerSecond(digits);
  }

  /** Returns the first tick of a time's step. */
  long start(long time) {
    return clock.startOfStep(time, seconds);
  }

  long[] apply(Vector vector, LongUnaryOperator function) {
    long[] times = VectorCall.longs(vector);
    boolean[] nulls = vector.nulls();
    int size = vector.size();
    if (size > 0 && nulls == null && isOneStep(times, size)) {
      long result = function.applyAsLong(times[0]);
      if (uniform.length < size || uniform[0] != result) {
        uniform = new long[size];
        Arrays.fill(uniform, result);
      }
      return uniform;
    }
    long[] results = new long[size];
    int row = 0;
    while (row < results.length) {
      if (nulls != null && nulls[row]) {
        row++;
        continue;
      }
      long time = times[row];
      long result = function.applyAsLong(time);
      results[row++] = result;
      // Among scattered times, finding each one's step would only add to the work.
      if (row < results.length && Math.abs(times[row] - time) < ticks) {
        row = repeat(times, start(time), clock.endOfStep(time, seconds), result, results, row);
      }
    }
    return results;
  }

  private boolean isOneStep(long[] times, int size) {
    long start = start(times[0]);
    long end = clock.endOfStep(times[0], seconds);
    boolean within = times[size - 1] >= start && times[size - 1] < end;
    for (int row = 0; within && row < size; row++) {
      within = times[row] >= start && times[row] < end;
    }
    return within;
  }

  private static int repeat(
      long[] times, long start, long end, long result, long[] results, int from) {
    int row = from;
    for (; row < results.length && times[row] >= start && times[row] < end; row++) {
      results[row] = result;
    }
    return row;
  }
}
