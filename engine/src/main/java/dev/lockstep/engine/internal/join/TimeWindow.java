package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.internal.time.TimeGrid;
import java.time.ZoneId;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The probe times that a driver row may match. Each input ascends by its time, NULLs apart, and a
 * NULL time matches nothing.
 *
 * @param low null if there is no earliest time
 * @param high null if there is no latest time
 * @param zone where months are counted
 */
public record TimeWindow(
    Time driver, Time probe, @Nullable Bound low, @Nullable Bound high, ZoneId zone) {
  /** A column that is compared after being truncated to a grid, if there is one. */
  public record Time(int column, @Nullable TimeGrid grid) {}

  /**
   * A time of the driver row, moved by the sum of three offsets.
   *
   * @param origin the driver column to start from, or -1 for the driver's time
   * @param amount nanoseconds if the times are timestamps, else their own units
   * @param column a driver column of a further amount, or -1; NULL there matches nothing
   */
  public record Bound(int origin, int months, long amount, int column, boolean inclusive) {
    public static final Bound DRIVER_TIME = moved(0, 0);

    /** Returns the driver's time moved by constants, with the bound itself included. */
    public static Bound moved(int months, long amount) {
      return new Bound(-1, months, amount, -1, true);
    }

    /** Returns the driver's time moved by one of its columns, with the bound itself included. */
    public static Bound movedByColumn(int column) {
      return new Bound(-1, 0, 0, column, true);
    }

    public Bound exclusive() {
      return new Bound(origin, months, amount, column, false);
    }

    /** Returns whether the bound never falls from one driver row to the next. */
    public boolean ascends() {
      return origin < 0 && months == 0 && column < 0;
    }
  }

  public TimeWindow withTimes(Time newDriver, Time newProbe) {
    return new TimeWindow(newDriver, newProbe, low, high, zone);
  }

  public TimeWindow withBounds(@Nullable Bound newLow, @Nullable Bound newHigh) {
    return new TimeWindow(driver, probe, newLow, newHigh, zone);
  }

  /** Returns the window with a function applied to each bound that it has. */
  public TimeWindow mapBounds(UnaryOperator<Bound> change) {
    return withBounds(
        low == null ? null : change.apply(low), high == null ? null : change.apply(high));
  }

  public boolean lowAscends() {
    return low == null || low.ascends();
  }

  public boolean highAscends() {
    return high == null || high.ascends();
  }
}
