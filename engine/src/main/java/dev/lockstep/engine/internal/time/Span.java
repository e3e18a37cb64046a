package dev.lockstep.engine.internal.time;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.math.LongMath;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAmount;
import java.util.List;

/** A length of time: fixed, or in days or months of the calendar, whose lengths vary. */
public record Span(long amount, Unit unit) {
  public static final Span ZERO = nanos(0);

  /** What a span counts. */
  public enum Unit {
    NANOS(1),
    DAYS(Timestamps.NANOS_PER_DAY),
    /** The usual length is the mean of the Gregorian calendar. */
    MONTHS(2_629_746 * Timestamps.NANOS_PER_SECOND);

    private final long usualNanos;

    Unit(long usualNanos) {
      this.usualNanos = usualNanos;
    }
  }

  public static Span nanos(long amount) {
    return new Span(amount, Unit.NANOS);
  }

  public static Span days(long amount) {
    return new Span(amount, Unit.DAYS);
  }

  public static Span months(long amount) {
    return new Span(amount, Unit.MONTHS);
  }

  /** Returns the span of a {@link Duration}, or of a {@link Period} of either days or months. */
  public static Span of(TemporalAmount length) {
    if (!(length instanceof Period period)) {
      return nanos(Duration.from(length).toNanos());
    }
    long months = period.toTotalMonths();
    long days = period.get(ChronoUnit.DAYS);
    checkArgument(months == 0 || days == 0, "%s mixes months and days", period);
    if (months == 0) {
      return days == 0 ? ZERO : days(days);
    }
    return months(months);
  }

  /** The inverse of {@link #of}. */
  public TemporalAmount toTemporal() {
    return switch (unit) {
      case NANOS -> Duration.ofNanos(amount);
      case DAYS -> Period.ofDays(Math.toIntExact(amount));
      case MONTHS -> Period.ofMonths(Math.toIntExact(amount));
    };
  }

  /** Returns the span as SQL writes it, in the largest unit that divides it. */
  @Override
  public String toString() {
    if (unit != Unit.NANOS) {
      return amount + (unit == Unit.DAYS ? "d" : "mo");
    }
    List<Integer> steps = List.of(1000, 1000, 1000, 60, 60);
    long count = amount;
    int index = 0;
    while (index < steps.size() && count % steps.get(index) == 0) {
      count /= steps.get(index++);
    }
    return count + List.of("ns", "us", "ms", "s", "m", "h").get(index);
  }

  /** The inverse of {@link #toString}. */
  public static Span parse(String text) {
    String name = text.replaceFirst("^-?[0-9]+", "");
    long count = Long.parseLong(text.substring(0, text.length() - name.length()));
    return switch (name) {
      case "mo" -> months(count);
      case "d" -> days(count);
      case "h" -> of(Duration.ofHours(count));
      case "m" -> of(Duration.ofMinutes(count));
      case "s" -> of(Duration.ofSeconds(count));
      case "ms" -> of(Duration.ofMillis(count));
      case "us" -> of(Duration.of(count, ChronoUnit.MICROS));
      case "ns" -> nanos(count);
      default -> throw new IllegalArgumentException(text + " is not a length of time");
    };
  }

  /** Returns whether the length is the same wherever the span is placed in a zone. */
  public boolean isFixed(ZoneId zone) {
    return unit == Unit.NANOS || (unit == Unit.DAYS && zone.getRules().isFixedOffset());
  }

  /** Returns the length in whole ticks, with days of 24 hours and months of mean length. */
  public long usualTicks(int digits) {
    long tick = Timestamps.nanosPerTick(digits);
    return unit == Unit.NANOS
        ? Math.floorDiv(amount, tick)
        : LongMath.saturatedMultiply(amount, unit.usualNanos / tick);
  }

  /**
   * Returns the time that is this much later, or the nearest end of the range of a long. Days and
   * months keep the time of day, and a day that the month lacks becomes its last.
   */
  public long addTo(long ticks, int digits, ZoneId zone) {
    long usual = LongMath.saturatedAdd(ticks, usualTicks(digits));
    if (isFixed(zone) || amount == 0 || isNearEnd(usual, digits)) {
      return usual;
    }
    LocalDateTime local = Timestamps.toLocal(ticks, digits, zone);
    return Timestamps.fromLocal(addTo(local, 1), digits, zone);
  }

  LocalDateTime addTo(LocalDateTime local, long times) {
    return switch (unit) {
      case NANOS -> local.plusNanos(amount * times);
      case DAYS -> local.plusDays(amount * times);
      case MONTHS -> local.plusMonths(amount * times);
    };
  }

  /** Returns whether the calendar's deviation from usual lengths could take a time out of range. */
  static boolean isNearEnd(long ticks, int digits) {
    long margin = days(7).usualTicks(digits);
    return ticks < Long.MIN_VALUE + margin || ticks > Long.MAX_VALUE - margin;
  }
}
