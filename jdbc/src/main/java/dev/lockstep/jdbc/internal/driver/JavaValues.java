package dev.lockstep.jdbc.internal.driver;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Primitives;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.session.internal.command.ParameterValue;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.util.Calendar;
import java.util.Map;
import java.util.TimeZone;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Converts between stored values and the Java objects of getters and setters. */
public final class JavaValues {
  private static final LocalDate EPOCH_DAY = LocalDate.ofEpochDay(0);

  /** How each class is made from a stored value. */
  private static final Map<Class<?>, Getter> GETTERS =
      Map.ofEntries(
          Map.entry(String.class, cell -> Values.format(cell.value, cell.type, cell.zone)),
          Map.entry(Boolean.class, cell -> cell.asLong(Type.BOOLEAN) != 0),
          Map.entry(Byte.class, cell -> (byte) cell.asLong(Type.TINYINT)),
          Map.entry(Short.class, cell -> (short) cell.asLong(Type.SMALLINT)),
          Map.entry(Integer.class, cell -> (int) cell.asLong(Type.INTEGER)),
          Map.entry(Long.class, cell -> cell.asLong(Type.BIGINT)),
          Map.entry(Float.class, cell -> ((Double) cell.as(Type.REAL)).floatValue()),
          Map.entry(Double.class, cell -> cell.as(Type.DOUBLE)),
          Map.entry(BigDecimal.class, Cell::decimal),
          Map.entry(BigInteger.class, cell -> cell.decimal().toBigInteger()),
          Map.entry(byte[].class, cell -> ((byte[]) cell.as(Type.BINARY)).clone()),
          Map.entry(Instant.class, Cell::instant),
          Map.entry(Timestamp.class, cell -> Timestamp.from(cell.instant())),
          Map.entry(java.util.Date.class, cell -> java.util.Date.from(cell.instant())),
          Map.entry(ZonedDateTime.class, Cell::zoned),
          Map.entry(OffsetDateTime.class, cell -> cell.zoned().toOffsetDateTime()),
          Map.entry(LocalDateTime.class, cell -> cell.zoned().toLocalDateTime()),
          Map.entry(LocalDate.class, Cell::date),
          Map.entry(LocalTime.class, Cell::time),
          Map.entry(Date.class, cell -> sqlDate(cell.date(), null)),
          Map.entry(Time.class, cell -> sqlTime(cell.time(), null)),
          Map.entry(Duration.class, cell -> Duration.ofNanos(cell.asLong(Type.DURATION))),
          Map.entry(Period.class, cell -> Period.ofMonths((int) cell.asLong(Type.MONTHS))));

  private JavaValues() {}

  /** Converts a stored value to a class; {@code Object} stands for the usual class of its type. */
  static <T> T toJava(Object value, Type type, Class<T> wanted, ZoneId zone) {
    Class<T> boxed = Primitives.wrap(wanted);
    Class<?> usual = JdbcType.of(type).javaClass();
    Getter getter = GETTERS.get(boxed.isAssignableFrom(usual) ? usual : boxed);
    Object converted = getter == null ? value : getter.get(new Cell(value, type, zone));
    if (!boxed.isInstance(converted)) {
      throw new LockstepException(
          Code.INVALID_VALUE, "A " + type + " cannot be read as " + wanted.getName());
    }
    return boxed.cast(converted);
  }

  /** Converts a parameter's value. A time without an offset is one in the given zone. */
  public static ParameterValue toArgument(@Nullable Object value, ZoneId zone) {
    if (value == null) {
      return ParameterValue.NULL;
    } else if (value instanceof Boolean flag) {
      return new ParameterValue(Type.BOOLEAN, flag ? 1L : 0L);
    } else if (value instanceof Number number) {
      return toArgument(number);
    } else if (value instanceof CharSequence
        || value instanceof Character
        || value instanceof UUID) {
      return new ParameterValue(Type.TEXT, value.toString());
    } else if (value instanceof byte[] bytes) {
      return new ParameterValue(Type.BINARY, bytes.clone());
    } else if (value instanceof Date date) {
      return toArgument(date.toLocalDate(), zone);
    } else if (value instanceof Time time) {
      return toArgument(wallClock(time, null).toLocalTime(), zone);
    } else if (value instanceof LocalDate date) {
      return new ParameterValue(Type.DATE, date.toEpochDay());
    } else if (value instanceof LocalTime time) {
      return new ParameterValue(Type.TIME, time.toNanoOfDay());
    } else if (value instanceof Duration duration && fitsNanos(duration)) {
      return new ParameterValue(Type.DURATION, duration.toNanos());
    } else if (value instanceof Period period && period.equals(period.withDays(0))) {
      return new ParameterValue(Type.MONTHS, period.toTotalMonths());
    }
    Instant instant = toInstant(value, zone);
    long nanos = instant.getLong(ChronoField.NANO_OF_SECOND);
    int digits = nanos % 1_000_000 == 0 ? 3 : nanos % 1_000 == 0 ? 6 : 9;
    return new ParameterValue(Type.timestamp(digits), Timestamps.fromInstant(instant, digits));
  }

  private static boolean fitsNanos(Duration duration) {
    return duration.abs().compareTo(Duration.ofNanos(Long.MAX_VALUE)) <= 0;
  }

  private static ParameterValue toArgument(Number number) {
    if (number instanceof Float || number instanceof Double) {
      return new ParameterValue(
          number instanceof Float ? Type.REAL : Type.DOUBLE, number.doubleValue());
    } else if (number instanceof BigInteger whole) {
      return toArgument(new BigDecimal(whole));
    } else if (number instanceof BigDecimal decimal) {
      BigDecimal plain = decimal.scale() < 0 ? decimal.setScale(0) : decimal;
      return new ParameterValue(
          Type.decimal(Math.max(plain.precision(), plain.scale()), plain.scale()), plain);
    }
    return new ParameterValue(Type.BIGINT, number.longValue());
  }

  private static Instant toInstant(Object value, ZoneId zone) {
    if (value instanceof Instant instant) {
      return instant;
    } else if (value instanceof java.util.Date date) {
      return date.toInstant();
    } else if (value instanceof Calendar calendar) {
      return calendar.toInstant();
    } else if (value instanceof OffsetDateTime time) {
      return time.toInstant();
    } else if (value instanceof ZonedDateTime time) {
      return time.toInstant();
    } else if (value instanceof LocalDateTime time) {
      return time.atZone(zone).toInstant();
    }
    throw new LockstepException(
        Code.INVALID_VALUE,
        "No SQL type holds the " + value.getClass().getName() + " " + Values.quote("" + value));
  }

  /** Returns what a JDBC date or time means in a calendar's zone, by default the JVM's. */
  @SuppressWarnings("JavaUtilDate") // Its SQL subclasses refuse toInstant.
  static LocalDateTime wallClock(java.util.Date value, @Nullable Calendar calendar) {
    return LocalDateTime.ofInstant(Instant.ofEpochMilli(value.getTime()), zoneOf(calendar));
  }

  static Date sqlDate(LocalDate date, @Nullable Calendar calendar) {
    return calendar == null
        ? Date.valueOf(date)
        : new Date(date.atStartOfDay(zoneOf(calendar)).toInstant().toEpochMilli());
  }

  static Time sqlTime(LocalTime time, @Nullable Calendar calendar) {
    return new Time(EPOCH_DAY.atTime(time).atZone(zoneOf(calendar)).toInstant().toEpochMilli());
  }

  private static ZoneId zoneOf(@Nullable Calendar calendar) {
    return (calendar == null ? TimeZone.getDefault() : calendar.getTimeZone()).toZoneId();
  }

  private interface Getter {
    Object get(Cell cell);
  }

  private record Cell(Object value, Type type, ZoneId zone) {
    Object as(Type wanted) {
      return requireNonNull(Values.cast(value, type, wanted, zone));
    }

    long asLong(Type wanted) {
      return (Long) as(wanted);
    }

    BigDecimal decimal() {
      if (value instanceof BigDecimal decimal) {
        return decimal;
      } else if (value instanceof Long whole) {
        return BigDecimal.valueOf(whole);
      }
      String text = Values.format(value, type, zone);
      try {
        return new BigDecimal(text.strip());
      } catch (NumberFormatException e) {
        throw new LockstepException(Code.INVALID_VALUE, Values.quote(text) + " is no decimal");
      }
    }

    Instant instant() {
      if (type.kind() == Type.Kind.TIMESTAMP) {
        return Timestamps.toInstant((Long) value, type.precision());
      }
      Instant parsed = value instanceof String text ? Timestamps.tryParse(text, zone) : null;
      return parsed != null ? parsed : Instant.ofEpochMilli(asLong(Type.timestamp(3)));
    }

    ZonedDateTime zoned() {
      return instant().atZone(zone);
    }

    LocalDate date() {
      return LocalDate.ofEpochDay(asLong(Type.DATE));
    }

    LocalTime time() {
      return LocalTime.ofNanoOfDay(asLong(Type.TIME));
    }
  }
}
