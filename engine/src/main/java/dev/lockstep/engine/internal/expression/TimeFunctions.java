package dev.lockstep.engine.internal.expression;

import com.google.common.primitives.Ints;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.engine.internal.time.TimeGrid;
import dev.lockstep.engine.internal.time.TimePattern;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.WallClock;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.WeekFields;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Functions of timestamps. None loses a digit, and the calendar is that of the given zone. */
public final class TimeFunctions {
  private static final long NANOS_PER_HOUR = 3600 * Timestamps.NANOS_PER_SECOND;

  private TimeFunctions() {}

  /** Returns the start of the bucket that holds a time. */
  public static Expression floor(Expression time, TimeGrid grid) {
    VectorCall.Kernel kernel =
        (vectors, size) -> {
          long[] floors = new long[size];
          grid.floor(VectorCall.longs(vectors[0]), floors, size);
          return new LongVector(floors, vectors[0].nulls(), size);
        };
    return VectorCall.of(time.type(), kernel, time);
  }

  /**
   * Returns the start of the bucket that holds a time, on a grid that runs through another time.
   */
  public static Expression floor(Expression time, Span size, Expression origin, ZoneId zone) {
    int digits = time.type().precision();
    return new VectorCall(
        time.type(),
        List.of(time, Cast.of(origin, time.type(), zone)),
        true,
        () ->
            (vectors, count) -> {
              long[] times = VectorCall.longs(vectors[0]);
              long[] origins = VectorCall.longs(vectors[1]);
              boolean[] nulls = VectorCall.eitherNull(vectors[0], vectors[1]);
              long[] floors = new long[count];
              TimeGrid grid = null;
              long start = 0;
              for (int row = 0; row < count; row++) {
                if (nulls == null || !nulls[row]) {
                  if (grid == null || origins[row] != start) {
                    start = origins[row];
                    grid = TimeGrid.through(start, size, digits, zone);
                  }
                  floors[row] = grid.floor(times[row]);
                }
              }
              return new LongVector(floors, nulls, count);
            });
  }

  /** Returns the start of the hour on the zone's clocks, whose offset need not be whole hours. */
  public static Expression floorToLocalHour(Expression time, ZoneId zone) {
    int digits = time.type().precision();
    return VectorCall.onLong(
        time.type(),
        time,
        () -> {
          WallClock clock = new WallClock(digits, zone);
          return ticks ->
              Math.subtractExact(
                  ticks, clock.nanoOfDay(ticks) % NANOS_PER_HOUR / Timestamps.nanosPerTick(digits));
        });
  }

  /**
   * Moves a timestamp, date or time of day by a duration or by months.
   *
   * @param inDays whether a duration counts days of the calendar, which may have 23 or 25 hours
   */
  public static Expression shift(
      Type type, Expression time, Expression amount, boolean inDays, ZoneId zone) {
    boolean inMonths = amount.type().kind() == Type.Kind.MONTHS;
    Expression base = Cast.of(time, type, zone);
    if (type.kind() == Type.Kind.TIME) {
      return VectorCall.onLongs(
          type,
          base,
          amount,
          (nanos, more) ->
              Math.floorMod(nanos + more % Timestamps.NANOS_PER_DAY, Timestamps.NANOS_PER_DAY));
    }
    if (type.kind() == Type.Kind.DATE) {
      return VectorCall.onLongs(
          type,
          base,
          amount,
          (day, more) -> inMonths ? addMonths(day, more) : day + more / Timestamps.NANOS_PER_DAY);
    }
    int digits = type.precision();
    if (!inMonths && !(inDays && !Span.days(1).isFixed(zone))) {
      long tick = Timestamps.nanosPerTick(digits);
      return ArithmeticKernel.ADD.of(
          type,
          base,
          VectorCall.onLong(Type.BIGINT, amount, () -> nanos -> nearestTicks(nanos, tick)));
    }
    return VectorCall.onLongs(
        type,
        base,
        amount,
        (ticks, more) -> {
          Span span = inMonths ? Span.months(more) : Span.days(more / Timestamps.NANOS_PER_DAY);
          long moved = span.addTo(ticks, digits, zone);
          if (moved == Long.MIN_VALUE || moved == Long.MAX_VALUE) {
            throw VectorCall.outOfRange(type);
          }
          return moved;
        });
  }

  private static long nearestTicks(long nanos, long tick) {
    return nanos / tick + 2 * (nanos % tick) / tick;
  }

  /** Takes a year, a month and a day. */
  public static Expression date(List<Expression> fields) {
    return BoxedCall.strict(
        Type.DATE,
        fields,
        values -> {
          try {
            return LocalDate.of(field(values[0]), field(values[1]), field(values[2])).toEpochDay();
          } catch (DateTimeException e) {
            throw noSuch("date", values);
          }
        });
  }

  /** Takes an hour, a minute and a DOUBLE of seconds. */
  public static Expression timeOfDay(List<Expression> fields) {
    return BoxedCall.strict(
        Type.TIME,
        fields,
        values -> {
          double seconds = (Double) values[2];
          try {
            ChronoField.SECOND_OF_MINUTE.checkValidValue(
                Double.isNaN(seconds) ? -1 : (long) Math.floor(seconds));
            long nanos = Math.min(Math.round(seconds * 1e9), 60 * Timestamps.NANOS_PER_SECOND - 1);
            return LocalTime.of(field(values[0]), field(values[1])).toNanoOfDay() + nanos;
          } catch (DateTimeException e) {
            throw noSuch("time of day", values);
          }
        });
  }

  private static int field(Object value) {
    return Ints.saturatedCast((Long) value);
  }

  private static LockstepException noSuch(String what, Object[] fields) {
    return new LockstepException(
        Code.INVALID_VALUE, "No " + what + " has the fields " + Arrays.toString(fields));
  }

  /**
   * Returns PostgreSQL's AGE, the difference of two times field by field: as text, or as the
   * duration in which a year has 365.25 days and a month 30.
   */
  public static Expression age(
      Type type, boolean whole, Expression end, Expression start, ZoneId zone) {
    return BoxedCall.strict(
        type,
        List.of(end, start),
        values ->
            age(
                Timestamps.toLocal((Long) values[0], end.type().precision(), zone),
                Timestamps.toLocal((Long) values[1], start.type().precision(), zone),
                type,
                whole));
  }

  private static Object age(LocalDateTime end, LocalDateTime start, Type type, boolean whole) {
    boolean negative = end.isBefore(start);
    LocalDateTime earlier = negative ? end : start;
    LocalDateTime later = negative ? start : end;
    long nanos = later.toLocalTime().toNanoOfDay() - earlier.toLocalTime().toNanoOfDay();
    long days = later.getDayOfMonth() - earlier.getDayOfMonth() - (nanos < 0 ? 1L : 0L);
    long months =
        YearMonth.from(earlier).until(YearMonth.from(later), ChronoUnit.MONTHS)
            - (days < 0 ? 1 : 0);
    days += days < 0 ? earlier.toLocalDate().lengthOfMonth() : 0;
    nanos = Math.floorMod(nanos, Timestamps.NANOS_PER_DAY);
    if (type.kind() == Type.Kind.MONTHS) {
      return negative ? -months : months;
    }
    if (!type.equals(Type.TEXT)) {
      long quarterDays = 4 * days + (whole ? months / 12 * 1461 + 4 * (months % 12 * 30) : 0);
      return (negative ? -1 : 1)
          * Math.addExact(Math.multiplyExact(quarterDays, Timestamps.NANOS_PER_DAY / 4), nanos);
    }
    String sign = negative ? "-" : "";
    StringJoiner text = new StringJoiner(" ");
    long[] counts = {months / 12, months % 12, days};
    String[] units = {" year", " mon", " day"};
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != 0) {
        text.add(sign + counts[i] + units[i] + (counts[i] == 1 ? "" : "s"));
      }
    }
    if (nanos != 0 || text.length() == 0) {
      text.add(sign + DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofNanoOfDay(nanos)));
    }
    return text.toString();
  }

  private static long addMonths(long day, long months) {
    if (Math.abs(months) > Integer.MAX_VALUE) {
      throw VectorCall.outOfRange(Type.DATE);
    }
    return LocalDate.ofEpochDay(day).plusMonths(months).toEpochDay();
  }

  /** Returns the time from start to end: a DURATION, or a BIGINT of the finer operand's ticks. */
  public static Expression difference(Type type, Expression end, Expression start, ZoneId zone) {
    Type finer =
        Type.timestamp(Math.max(3, Math.max(end.type().precision(), start.type().precision())));
    Expression ticks =
        ArithmeticKernel.SUBTRACT.of(type, Cast.of(end, finer, zone), Cast.of(start, finer, zone));
    return type.kind() != Type.Kind.DURATION || finer.precision() == 9
        ? ticks
        : ArithmeticKernel.MULTIPLY.of(
            type, ticks, new Constant(Timestamps.nanosPerTick(finer.precision()), Type.BIGINT));
  }

  /** Returns how many whole spans pass from start to end. */
  public static Expression spansBetween(Span span, Expression start, Expression end, ZoneId zone) {
    int startDigits = start.type().precision();
    int endDigits = end.type().precision();
    if (span.isFixed(zone)) {
      int digits = Math.max(startDigits, endDigits);
      long tick = Timestamps.nanosPerTick(digits);
      Expression ticks = difference(Type.BIGINT, end, start, zone);
      return span.usualTicks(digits) > 0
          ? ArithmeticKernel.DIVIDE.of(
              Type.BIGINT, ticks, new Constant(span.usualTicks(digits), Type.BIGINT))
          : ArithmeticKernel.MULTIPLY.of(
              Type.BIGINT, ticks, new Constant(tick / span.amount(), Type.BIGINT));
    }
    ChronoUnit unit = span.unit() == Span.Unit.DAYS ? ChronoUnit.DAYS : ChronoUnit.MONTHS;
    return VectorCall.onLongs(
        Type.BIGINT,
        start,
        end,
        (first, last) ->
            unit.between(
                    Timestamps.toLocal(first, startDigits, zone),
                    Timestamps.toLocal(last, endDigits, zone))
                / span.amount());
  }

  /**
   * Returns a date's week by a mode from 0 to 7. Odd modes start weeks on Monday, the others on
   * Sunday. In modes 2, 3, 6 and 7 the days before week 1 belong to the year before, not to week 0.
   * In modes 1, 3, 4 and 6 week 1 is the first with four days, not the first whole one.
   */
  public static Expression week(Expression date, Expression modes) {
    return VectorCall.onLongs(
        Type.BIGINT,
        date,
        modes,
        (day, mode) -> {
          boolean fromMonday = (mode & 1) != 0;
          boolean fourDays = fromMonday != ((mode & 4) != 0);
          WeekFields weeks =
              WeekFields.of(fromMonday ? DayOfWeek.MONDAY : DayOfWeek.SUNDAY, fourDays ? 4 : 7);
          return LocalDate.ofEpochDay(day)
              .get((mode & 2) != 0 ? weeks.weekOfWeekBasedYear() : weeks.weekOfYear());
        });
  }

  public static Expression format(Expression time, Expression pattern, ZoneId zone) {
    int digits = time.type().precision();
    if (ScalarExpression.isConstant(pattern)) {
      return new VectorCall(
          Type.TEXT, List.of(time, pattern), true, () -> new TimeFormatter(digits, zone));
    }
    return withPattern(
        Type.TEXT,
        time,
        pattern,
        (value, fields) -> fields.format(Timestamps.toInstant((Long) value, digits).atZone(zone)));
  }

  public static Expression parse(
      Type type, Expression text, Expression pattern, ZoneId zone, boolean orNull) {
    return withPattern(
        type,
        text,
        pattern,
        (value, fields) -> {
          try {
            return Timestamps.fromInstant(fields.parse((String) value, zone), type.precision());
          } catch (LockstepException e) {
            if (orNull) {
              return null;
            }
            throw e;
          }
        });
  }

  private static Expression withPattern(
      Type type,
      Expression value,
      Expression pattern,
      BiFunction<Object, TimePattern, @Nullable Object> function) {
    return BoxedCall.strict(
        type,
        List.of(value, pattern),
        () -> {
          Latest<TimePattern> patterns = new Latest<>();
          return values ->
              function.apply(
                  values[0], patterns.get(values[1], text -> new TimePattern((String) text)));
        });
  }

  /** Keeps what was made from an operand for as long as the operand stays the same. */
  private static final class Latest<T> {
    private @Nullable Object key;
    private @Nullable T value;

    T get(Object operand, Function<Object, T> maker) {
      if (value == null || !operand.equals(key)) {
        value = maker.apply(operand);
        key = operand;
      }
      return value;
    }
  }
}
