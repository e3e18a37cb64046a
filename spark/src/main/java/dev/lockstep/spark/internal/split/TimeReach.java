package dev.lockstep.spark.internal.split;

import com.google.common.math.LongMath;
import dev.lockstep.engine.internal.time.Timestamps;
import java.io.Serializable;

/** Distances from a time that a task owns to times that it must see, in codes, both included. */
public record TimeReach(long least, long most) implements Serializable {
  /** Distances beyond this stand for no limit, which leaves room to add a few of them. */
  private static final long FAR = 1L << 59;

  private static final long SHORTEST_MONTH_DAYS = 28;
  private static final long LONGEST_MONTH_DAYS = 31;

  public static final TimeReach NONE = new TimeReach(0, 0);
  public static final TimeReach ANY = new TimeReach(-FAR, FAR);

  public TimeReach {
    least = Math.max(-FAR, Math.min(FAR, least));
    most = Math.max(-FAR, Math.min(FAR, most));
  }

  /** Returns the distances that an amount may be once both times are rounded to codes. */
  public static TimeReach around(long amount, long amountPerCode) {
    long codes = Math.floorDiv(amount, amountPerCode);
    return new TimeReach(LongMath.saturatedSubtract(codes, 1), LongMath.saturatedAdd(codes, 1));
  }

  /** Returns the distances that some calendar months may be, in any zone. */
  public static TimeReach ofMonths(long months, long nanosPerCode) {
    long shortest = LongMath.saturatedMultiply(months, SHORTEST_MONTH_DAYS);
    long longest = LongMath.saturatedMultiply(months, LONGEST_MONTH_DAYS);
    long day = Timestamps.NANOS_PER_DAY / nanosPerCode;
    TimeReach days =
        new TimeReach(
            LongMath.saturatedMultiply(Math.min(shortest, longest), day),
            LongMath.saturatedMultiply(Math.max(shortest, longest), day));
    return months == 0 ? NONE : days.plus(new TimeReach(-2 * day, 2 * day));
  }

  public TimeReach plus(TimeReach other) {
    return isBounded() && other.isBounded()
        ? new TimeReach(least + other.least, most + other.most)
        : ANY;
  }

  /** Returns the smallest reach that holds this one and goes equally far both ways. */
  public TimeReach bothWays() {
    long far = Math.max(Math.abs(least), Math.abs(most));
    return new TimeReach(-far, far);
  }

  public boolean isBounded() {
    return Math.abs(least) < FAR && Math.abs(most) < FAR;
  }
}
