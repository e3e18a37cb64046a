package dev.lockstep.engine.internal.time;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.math.LongMath;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts time into numbered, adjoining buckets. Buckets of a fixed size lie on UTC; those of days and
 * months follow the zone's calendar, so a day may have 23 or 25 hours. It is immutable. A bound
 * beyond the range of a long is given as the nearest end of that range.
 *
 * <p>Calendar buckets cost some 100 ns a call: keep a bucket's bounds while times stay inside it.
 */
public final class TimeGrid {
  private static final LocalDateTime FIRST_DAY = LocalDateTime.of(1970, 1, 1, 0, 0);
  private static final LocalDateTime FIRST_MONTH = LocalDateTime.of(1900, 1, 1, 0, 0);

  private static final Pattern TEXT =
      Pattern.compile("(\\S+)(?: from (\\S+))?(?: plus (\\S+))?(?: in (\\S+))?");

  private final Span size;
  private final int digits;
  private final ZoneId zone;
  private final boolean fixed;
  private final long usualTicks;
  private final LocalDateTime localOrigin;
  private final Span shift;

  /** Where bucket 0 starts. For a fixed size it is less than one size after the epoch. */
  private final long origin;

  private TimeGrid(Span size, LocalDateTime localOrigin, Span shift, int digits, ZoneId zone) {
    if (size.amount() <= 0) {
      throw new LockstepException(Code.INVALID_VALUE, "A time bucket must be longer than zero");
    }
    long tick = Timestamps.nanosPerTick(digits);
    if (size.unit() == Span.Unit.NANOS && size.amount() % tick != 0 && tick % size.amount() != 0) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "A bucket of %s ns is not a whole number of ticks of TIMESTAMP(%s); cast the time to more digits"
              .formatted(size.amount(), digits));
    }
    this.size = size;
    this.digits = digits;
    this.zone = zone;
    this.fixed = size.isFixed(zone);
    this.usualTicks = Math.max(1, size.usualTicks(digits));
    this.localOrigin = localOrigin;
    this.shift = shift;
    long first = Timestamps.fromLocal(shift.addTo(localOrigin, 1), digits, zone);
    this.origin = fixed ? Math.floorMod(first, usualTicks) : first;
  }

  /**
   * Returns buckets counted from the epoch, from local midnight of 1970-01-01 (a Thursday) or from
   * January 1900, as the size is fixed, in days or in months; each is then moved by the offset.
   */
  public static TimeGrid of(Span size, Span offset, int digits, ZoneId zone) {
    LocalDateTime origin = size.unit() == Span.Unit.MONTHS ? FIRST_MONTH : FIRST_DAY;
    return offset.unit() == Span.Unit.MONTHS
        ? new TimeGrid(size, offset.addTo(origin, 1), Span.ZERO, digits, zoneOf(size, zone))
        : new TimeGrid(size, origin, offset, digits, zoneOf(size, zone));
  }

  /** Returns buckets of which one starts at a given time. */
  public static TimeGrid through(long origin, Span size, int digits, ZoneId zone) {
    LocalDateTime local = Timestamps.toLocal(origin, digits, zoneOf(size, zone));
    return new TimeGrid(size, local, Span.ZERO, digits, zoneOf(size, zone));
  }

  /** The inverse of {@link #toString}, for times of the given digits. */
  public static TimeGrid parse(String text, int digits) {
    Matcher parts = TEXT.matcher(text);
    checkArgument(parts.matches(), "%s is not a grid of times", text);
    return new TimeGrid(
        Span.parse(parts.group(1)),
        parts.group(2) == null ? FIRST_DAY : LocalDateTime.parse(parts.group(2)),
        parts.group(3) == null ? Span.ZERO : Span.parse(parts.group(3)),
        digits,
        parts.group(4) == null ? ZoneOffset.UTC : ZoneId.of(parts.group(4)));
  }

  /** Returns all that defines the grid but its digits, such as {@code 1d in Europe/Paris}. */
  @Override
  public String toString() {
    return size
        + (localOrigin.equals(FIRST_DAY) ? "" : " from " + localOrigin)
        + (shift.amount() == 0 ? "" : " plus " + shift)
        + (zone.equals(ZoneOffset.UTC) ? "" : " in " + zone);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TimeGrid grid
        && digits == grid.digits
        && toString().equals(grid.toString());
  }

  @Override
  public int hashCode() {
    return size.hashCode();
  }

  private static ZoneId zoneOf(Span size, ZoneId zone) {
    return size.unit() == Span.Unit.NANOS ? ZoneOffset.UTC : zone;
  }

  /** Returns whether all buckets are equally long, and so cheap to compute. */
  public boolean isFixed() {
    return fixed;
  }

  /** Returns the ticks in a bucket: exactly if the grid is fixed, otherwise on average. */
  public long usualTicks() {
    return usualTicks;
  }

  /** Returns the number of the bucket that holds a time. */
  public long index(long ticks) {
    long quotient = Math.floorDiv(ticks, usualTicks);
    if (fixed) {
      return ticks - quotient * usualTicks < origin ? quotient - 1 : quotient;
    }
    long index = quotient - Math.floorDiv(origin, usualTicks);
    while (start(index) > ticks) {
      index--;
    }
    while (start(index + 1) <= ticks && start(index + 1) < Long.MAX_VALUE) {
      index++;
    }
    return index;
  }

  /** Returns the first tick of a bucket. It is the next bucket's too if the zone skipped a day. */
  public long start(long index) {
    long whole = Math.floorDiv(origin, usualTicks);
    long rest = origin - whole * usualTicks;
    long steps = LongMath.saturatedAdd(index, whole);
    long usual =
        steps < 0
            ? LongMath.saturatedAdd(
                LongMath.saturatedMultiply(steps + 1, usualTicks), rest - usualTicks)
            : LongMath.saturatedAdd(LongMath.saturatedMultiply(steps, usualTicks), rest);
    if (fixed || Span.isNearEnd(usual, digits)) {
      return usual;
    }
    return Timestamps.fromLocal(shift.addTo(size.addTo(localOrigin, index), 1), digits, zone);
  }

  /** Returns the start of the bucket that holds a time. */
  public long floor(long ticks) {
    if (!fixed) {
      return start(index(ticks));
    }
    long past = Math.floorMod(ticks, usualTicks) - origin;
    return LongMath.saturatedSubtract(ticks, past < 0 ? past + usualTicks : past);
  }

  /** Returns the start of the bucket after the one that holds a time. */
  public long next(long ticks) {
    return start(LongMath.saturatedAdd(index(ticks), 1));
  }

  /** Writes the {@link #floor} of each of the first {@code count} times. Any order will do. */
  public void floor(long[] times, long[] floors, int count) {
    if (fixed && origin == 0 && floorToUnit(times, floors, count)) {
      return;
    }
    long start = Long.MAX_VALUE;
    long end = Long.MIN_VALUE;
    for (int i = 0; i < count; i++) {
      long time = times[i];
      if (time < start || time >= end) {
        start = floor(time);
        end =
            fixed && start > Long.MIN_VALUE ? LongMath.saturatedAdd(start, usualTicks) : next(time);
      }
      floors[i] = start;
    }
  }

  /**
   * Handles the small sizes, where the bucket changes too often to be worth keeping. With a
   * constant divisor the JIT multiplies, which is several times as fast as dividing.
   */
  private boolean floorToUnit(long[] times, long[] floors, int count) {
    long signs = 0;
    if (usualTicks == 1_000) {
      for (int i = 0; i < count; i++) {
        signs |= times[i];
        floors[i] = times[i] / 1_000 * 1_000;
      }
    } else if (usualTicks == 1_000_000) {
      for (int i = 0; i < count; i++) {
        signs |= times[i];
        floors[i] = times[i] / 1_000_000 * 1_000_000;
      }
    } else {
      return false;
    }
    return signs >= 0;
  }
}
