package dev.lockstep.engine.internal.expression;

import static dev.lockstep.engine.internal.time.Timestamps.NANOS_PER_DAY;
import static dev.lockstep.engine.internal.time.Timestamps.NANOS_PER_SECOND;

import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.WallClock;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.function.LongUnaryOperator;

/** The fields that EXTRACT reads. Those finer than a second count from the start of the minute. */
public enum TimeField {
  NANOSECOND,
  MICROSECOND,
  MILLISECOND,
  SECOND,
  MINUTE,
  HOUR,
  /** Whole seconds since 1970, since midnight, or in an interval. */
  EPOCH,
  DAY,
  /** From Sunday, 1, to Saturday, 7. */
  DOW,
  /** From Monday, 1, to Sunday, 7. */
  ISODOW,
  DOY,
  /** The week of ISO 8601. */
  WEEK,
  MONTH,
  QUARTER,
  YEAR,
  ISOYEAR,
  DECADE,
  CENTURY,
  MILLENNIUM,
  DAYS_IN_MONTH,
  /** 1 in a leap year, else 0. */
  LEAP_DAYS;

  private static final long NANOS_PER_MINUTE = 60 * NANOS_PER_SECOND;

  /** Returns this field of a timestamp, date, time of day or interval. */
  public Expression of(Expression operand, ZoneId zone) {
    Type type = operand.type();
    return switch (type.kind()) {
      case MONTHS ->
          VectorCall.onLong(
              Type.BIGINT, operand, () -> months -> this == MONTH ? months % 12 : months / 12);
      case TIME, DURATION -> VectorCall.onLong(Type.BIGINT, operand, () -> this::ofNanos);
      case TIMESTAMP ->
          compareTo(SECOND) <= 0 || this == EPOCH
              ? VectorCall.onLong(Type.BIGINT, operand, () -> ofTimestamps(type.precision(), zone))
              : new VectorCall(
                  Type.BIGINT, List.of(operand), true, () -> bySteps(type.precision(), zone));
      default -> of(Cast.of(operand, Type.timestamp(3), zone), zone);
    };
  }

  private VectorCall.Kernel bySteps(int digits, ZoneId zone) {
    ClockSteps steps =
        new ClockSteps(this == MINUTE ? 60 : this == HOUR ? 3600 : 86_400, digits, zone);
    LongUnaryOperator field = ofTimestamps(digits, zone);
    return (vectors, size) ->
        new LongVector(steps.apply(vectors[0], field), vectors[0].nulls(), size);
  }

  private LongUnaryOperator ofTimestamps(int digits, ZoneId zone) {
    if (this == EPOCH) {
      return ticks -> Math.floorDiv(ticks, Timestamps.ticksPerSecond(digits));
    }
    WallClock clock = new WallClock(digits, zone);
    if (compareTo(HOUR) <= 0) {
      return ticks -> ofNanos(clock.nanoOfDay(ticks));
    }
    return new LongUnaryOperator() {
      private long lastDay = Long.MIN_VALUE;
      private long lastValue;

      @Override
      public long applyAsLong(long ticks) {
        long day = clock.epochDay(ticks);
        if (day != lastDay) {
          lastDay = day;
          lastValue = ofDate(LocalDate.ofEpochDay(day));
        }
        return lastValue;
      }
    };
  }

  private long ofNanos(long nanos) {
    return switch (this) {
      case NANOSECOND -> nanos % NANOS_PER_MINUTE;
      case MICROSECOND -> nanos % NANOS_PER_MINUTE / 1_000;
      case MILLISECOND -> nanos % NANOS_PER_MINUTE / 1_000_000;
      case SECOND -> nanos / NANOS_PER_SECOND % 60;
      case MINUTE -> nanos / NANOS_PER_MINUTE % 60;
      case HOUR -> nanos / (60 * NANOS_PER_MINUTE) % 24;
      case EPOCH -> nanos / NANOS_PER_SECOND;
      default -> nanos / NANOS_PER_DAY;
    };
  }

  private long ofDate(LocalDate date) {
    return switch (this) {
      case DOW -> date.getDayOfWeek().getValue() % 7 + 1;
      case ISODOW -> date.getDayOfWeek().getValue();
      case DOY -> date.getDayOfYear();
      case WEEK -> date.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
      case MONTH -> date.getMonthValue();
      case QUARTER -> date.get(IsoFields.QUARTER_OF_YEAR);
      case YEAR -> date.getYear();
      case ISOYEAR -> date.get(IsoFields.WEEK_BASED_YEAR);
      case DECADE -> Math.floorDiv(date.getYear(), 10);
      case CENTURY -> Math.floorDiv(date.getYear() + 99, 100);
      case MILLENNIUM -> Math.floorDiv(date.getYear() + 999, 1000);
      case DAYS_IN_MONTH -> date.lengthOfMonth();
      case LEAP_DAYS -> date.isLeapYear() ? 1 : 0;
      default -> date.getDayOfMonth();
    };
  }
}
