package dev.lockstep.engine.internal.join;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.engine.internal.time.TimeGrid;
import dev.lockstep.engine.internal.time.Timestamps;
import java.math.BigInteger;
import java.time.ZoneId;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Computes one end of each driver row's window as the first or last tick of the probe's own time
 * column that lies inside. Offsets, differing digits, strictness and truncation of the probe's time
 * all end here, so the merge compares raw longs and never rewrites a probe time.
 */
final class BoundEvaluator {
  private final TimeWindow.Bound bound;
  private final boolean isLow;
  private final @Nullable TimeGrid probeGrid;
  private final ZoneId zone;
  private final int digits;
  private final long driverTick;
  private final long probeTick;

  /** The result is the floor of the bound plus the nudge, in probe ticks, plus the step. */
  private final int nudge;

  private final int step;
  private long[] ticks = {};
  private long[] bucketTicks = {};

  BoundEvaluator(JoinRun run, TimeWindow.Bound bound, boolean isLow) {
    TimeWindow window = run.window();
    Type type =
        run.driverTypes().get(bound.origin() < 0 ? window.driver().column() : bound.origin());
    this.bound = bound;
    this.isLow = isLow;
    this.probeGrid = window.probe().grid();
    this.zone = window.zone();
    this.digits = type.precision();
    this.driverTick = tick(type);
    this.probeTick = tick(run.probeTypes().get(window.probe().column()));
    this.nudge = isLow == bound.inclusive() ? -1 : 0;
    this.step = isLow ? 1 : 0;
  }

  /** Returns by how much of a probe tick a driver time lies past the tick at or before it. */
  double fraction(long time) {
    if (probeTick <= driverTick) {
      return 0;
    }
    long ratio = probeTick / driverTick;
    return Math.floorMod(time, ratio) / (double) ratio;
  }

  /**
   * Returns the bound of each row, in an array that is good until the next call.
   *
   * @param times the driver's times, ascending
   * @param excluded is told each row that has no bound, or one that no probe time can meet
   */
  long[] evaluate(Batch driver, long[] times, IntConsumer excluded) {
    int size = driver.size();
    if (ticks.length < size) {
      ticks = new long[size];
    }
    long[] result = bound.ascends() && driverTick == probeTick ? shift(times, size) : null;
    if (result == null) {
      result = convert(driver, times, excluded);
    }
    return probeGrid == null ? result : widenToBuckets(probeGrid, result, size);
  }

  /** The usual case. Returns null if a time would overflow. */
  private long @Nullable [] shift(long[] times, int size) {
    long delta;
    try {
      delta = exact(0, 0);
      exact(times[0], 0);
      exact(times[size - 1], 0);
    } catch (ArithmeticException overflow) {
      return null;
    }
    if (delta == 0) {
      return times;
    }
    long[] shifted = ticks;
    for (int row = 0; row < size; row++) {
      shifted[row] = times[row] + delta;
    }
    return shifted;
  }

  private long[] convert(Batch driver, long[] times, IntConsumer excluded) {
    Vector origins = bound.origin() < 0 ? null : driver.column(bound.origin());
    Vector offsets = bound.column() < 0 ? null : driver.column(bound.column());
    long[] starts = origins == null ? times : TimeSearch.of(driver, bound.origin());
    long[] amounts = offsets == null ? null : TimeSearch.of(driver, bound.column());
    Span months = Span.months(bound.months());
    for (int row = 0; row < driver.size(); row++) {
      if ((origins != null && origins.isNull(row)) || (offsets != null && offsets.isNull(row))) {
        ticks[row] = isLow ? Long.MAX_VALUE : Long.MIN_VALUE;
        excluded.accept(row);
        continue;
      }
      long time = bound.months() == 0 ? starts[row] : months.addTo(starts[row], digits, zone);
      long offset = amounts == null ? 0 : amounts[row];
      try {
        ticks[row] = exact(time, offset);
      } catch (ArithmeticException overflow) {
        BigInteger wide = wide(time, offset);
        boolean fits = wide.bitLength() < Long.SIZE;
        boolean positive = wide.signum() > 0;
        ticks[row] = fits ? wide.longValue() : positive ? Long.MAX_VALUE : Long.MIN_VALUE;
        if (!fits && positive == isLow) {
          excluded.accept(row);
        }
      }
    }
    return ticks;
  }

  private long exact(long time, long offset) {
    long rest = Math.addExact(Math.addExact(bound.amount(), offset), nudge);
    long whole;
    if (driverTick >= probeTick) {
      whole = Math.multiplyExact(time, driverTick / probeTick);
    } else {
      long ratio = probeTick / driverTick;
      whole = Math.floorDiv(time, ratio);
      rest = Math.addExact(rest, (time - whole * ratio) * driverTick);
    }
    return Math.addExact(whole, Math.addExact(Math.floorDiv(rest, probeTick), step));
  }

  private BigInteger wide(long time, long offset) {
    BigInteger tick = BigInteger.valueOf(probeTick);
    BigInteger total =
        BigInteger.valueOf(time)
            .multiply(BigInteger.valueOf(driverTick))
            .add(BigInteger.valueOf(bound.amount()))
            .add(BigInteger.valueOf(offset))
            .add(BigInteger.valueOf(nudge));
    return total.subtract(total.mod(tick)).divide(tick).add(BigInteger.valueOf(step));
  }

  /**
   * Turns bounds on the truncated probe time into bounds on the raw one: the window starts with the
   * first bucket that starts inside it, and ends with the end of the last such bucket.
   */
  private long[] widenToBuckets(TimeGrid grid, long[] bounds, int size) {
    if (bucketTicks.length < size) {
      bucketTicks = new long[size];
    }
    long[] result = bucketTicks;
    if (isLow) {
      long[] before = ticks;
      for (int row = 0; row < size; row++) {
        before[row] = Math.max(bounds[row], Long.MIN_VALUE + 1) - 1;
      }
    }
    grid.floor(isLow ? ticks : bounds, result, size);
    long last = isLow ? 0 : -1;
    if (grid.isFixed()) {
      long length = grid.usualTicks() + last;
      for (int row = 0; row < size; row++) {
        result[row] = LongMath.saturatedAdd(result[row], length);
      }
      return result;
    }
    long start = result[0];
    long next = grid.next(start);
    for (int row = 0; row < size; row++) {
      if (result[row] != start) {
        start = result[row];
        next = grid.next(start);
      }
      result[row] = next + last;
    }
    return result;
  }

  private static long tick(Type type) {
    return type.kind() == Type.Kind.TIMESTAMP ? Timestamps.nanosPerTick(type.precision()) : 1;
  }
}
