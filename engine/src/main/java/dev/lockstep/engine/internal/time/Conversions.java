package dev.lockstep.engine.internal.time;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Type.Kind;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rules behind {@link Values#cast} and {@link Values#castLoosely}. */
final class Conversions {
  /** The exponent is kept short, since scaling by a huge one would take minutes. */
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d{1,4})?");

  private static final Pattern EPOCH_TICKS = Pattern.compile("-?\\d{5,19}");

  private Conversions() {}

  static Object strict(Object value, Type from, Type to, ZoneId zone) {
    if (from.kind() == Kind.OTHER) {
      return fromObject(value, to, zone);
    }
    Object converted =
        switch (to.kind()) {
          case BOOLEAN -> toBoolean(value, from);
          case TINYINT, SMALLINT, INTEGER, BIGINT -> toInteger(value, from, to);
          case REAL -> toReal(value, from);
          case DOUBLE -> toDouble(value, from);
          case DECIMAL -> toDecimal(value, from, to);
          case TEXT ->
              value instanceof byte[] bytes
                  ? new String(bytes, StandardCharsets.UTF_8)
                  : Values.format(value, from, zone);
          case BINARY ->
              value instanceof String text ? text.getBytes(StandardCharsets.UTF_8) : null;
          case DATE -> toDate(value, from, zone);
          case TIME -> toTime(value, from, zone);
          case TIMESTAMP -> toTimestamp(value, from, to.precision(), zone);
          case DURATION, MONTHS -> isNumber(from) ? toInteger(value, from, Type.BIGINT) : null;
          case OTHER -> value;
        };
    if (converted == null) {
      String text = Values.format(value, from, zone);
      throw new LockstepException(
          Code.INVALID_VALUE,
          isNumber(from) && isNumber(to)
              ? text + " is out of range for " + to
              : "Cannot convert " + Values.quote(text) + " from " + from + " to " + to);
    }
    return converted;
  }

  static @Nullable Object loose(Object value, Type from, Type to, ZoneId zone) {
    if (value instanceof String text) {
      if (to.kind() == Kind.BOOLEAN && text.strip().equalsIgnoreCase("true")) {
        return 1L;
      }
      if (to.kind() == Kind.BOOLEAN
          || isNumber(to)
          || (to.kind() == Kind.TIMESTAMP && EPOCH_TICKS.matcher(text).matches())) {
        Matcher start = NUMBER.matcher(text.strip());
        BigDecimal number = start.lookingAt() ? new BigDecimal(start.group()) : BigDecimal.ZERO;
        return loose(number, Type.decimal(Integer.MAX_VALUE, 0), to, zone);
      }
    }
    if (value instanceof Number number && isNumber(to) && to.storage() == Type.Storage.LONG) {
      return wrap(number.longValue(), to);
    }
    if (value instanceof Double number && to.kind() == Kind.TEXT) {
      // Adding zero drops the sign of -0.0.
      String text = Values.format(number + 0.0, from, zone);
      return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
    }
    try {
      return strict(value, from, to, zone);
    } catch (LockstepException e) {
      return null;
    }
  }

  /** Converts a value whose type is known only from its class. */
  private static Object fromObject(Object value, Type to, ZoneId zone) {
    Object converted;
    if (value instanceof Boolean truth) {
      converted = strict(truth ? 1L : 0L, Type.BOOLEAN, to, zone);
    } else if (value instanceof BigDecimal number) {
      converted = strict(number, Type.decimal(number.precision(), number.scale()), to, zone);
    } else if (value instanceof Double || value instanceof Float) {
      converted = strict(((Number) value).doubleValue(), Type.DOUBLE, to, zone);
    } else if (value instanceof Number number) {
      converted = strict(number.longValue(), Type.BIGINT, to, zone);
    } else {
      converted = strict(Values.format(value, Type.OTHER, zone), Type.TEXT, to, zone);
    }
    return converted;
  }

  private static boolean isNumber(Type type) {
    return switch (type.kind()) {
      case TINYINT, SMALLINT, INTEGER, BIGINT, REAL, DOUBLE, DECIMAL -> true;
      default -> false;
    };
  }

  private static long wrap(long value, Type type) {
    return switch (type.kind()) {
      case TINYINT -> (byte) value;
      case SMALLINT -> (short) value;
      case INTEGER -> (int) value;
      default -> value;
    };
  }

  private static @Nullable Long toBoolean(Object value, Type from) {
    if (value instanceof String text) {
      return switch (text.strip().toLowerCase(Locale.ROOT)) {
        case "true", "t", "yes", "y", "on", "1" -> 1L;
        case "false", "f", "no", "n", "off", "0" -> 0L;
        default -> null;
      };
    }
    if (!isNumber(from) && from.kind() != Kind.TIMESTAMP && from.kind() != Kind.BOOLEAN) {
      return null;
    }
    return ((Number) value).doubleValue() == 0 ? 0L : 1L;
  }

  private static @Nullable Long toInteger(Object value, Type from, Type to) {
    long whole;
    if (value instanceof Long number) {
      whole = number;
    } else if (value instanceof Double number) {
      if (!(number >= -0x1p63 && number < 0x1p63)) {
        return null;
      }
      whole = number.longValue();
    } else {
      BigDecimal number = toExact(value, from);
      if (number == null
          || number.toBigInteger().bitLength() >= Long.SIZE
          || (value instanceof String && number.stripTrailingZeros().scale() > 0)) {
        return null;
      }
      whole = number.longValue();
    }
    return wrap(whole, to) == whole ? whole : null;
  }

  private static @Nullable Double toReal(Object value, Type from) {
    Double wide = toDouble(value, from);
    if (wide == null || (Double.isFinite(wide) && Float.isInfinite(wide.floatValue()))) {
      return null;
    }
    return (double) wide.floatValue();
  }

  private static @Nullable Double toDouble(Object value, Type from) {
    if (from.kind() != Kind.TEXT) {
      return value instanceof Number number ? number.doubleValue() : null;
    }
    String text = ((String) value).strip();
    if (NUMBER.matcher(text).matches()) {
      return Double.parseDouble(text);
    }
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "nan" -> Double.NaN;
      case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
      case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> null;
    };
  }

  private static @Nullable BigDecimal toDecimal(Object value, Type from, Type to) {
    BigDecimal exact = toExact(value, from);
    if (exact == null) {
      return null;
    }
    BigDecimal scaled = exact.setScale(to.scale(), RoundingMode.HALF_UP);
    return scaled.precision() <= to.precision() ? scaled : null;
  }

  private static @Nullable BigDecimal toExact(Object value, Type from) {
    if (value instanceof Long number) {
      return BigDecimal.valueOf(number);
    }
    if (value instanceof Double number) {
      return Double.isFinite(number)
          ? new BigDecimal(Values.format(number, from, ZoneOffset.UTC))
          : null;
    }
    if (value instanceof String text) {
      return NUMBER.matcher(text.strip()).matches() ? new BigDecimal(text.strip()) : null;
    }
    return value instanceof BigDecimal number ? number : null;
  }

  private static @Nullable Long toDate(Object value, Type from, ZoneId zone) {
    LocalDateTime local = toLocal(value, from, zone);
    return local == null ? null : local.toLocalDate().toEpochDay();
  }

  private static @Nullable Long toTime(Object value, Type from, ZoneId zone) {
    LocalTime time = value instanceof String text ? new TimeScanner(text).timeOfDay() : null;
    if (time != null) {
      return time.toNanoOfDay();
    }
    LocalDateTime local = toLocal(value, from, zone);
    return local == null ? null : local.toLocalTime().toNanoOfDay();
  }

  private static @Nullable LocalDateTime toLocal(Object value, Type from, ZoneId zone) {
    if (value instanceof String text) {
      Instant instant = Timestamps.tryParse(text, zone);
      return instant == null ? null : LocalDateTime.ofInstant(instant, zone);
    }
    return from.kind() == Kind.TIMESTAMP
        ? Timestamps.toLocal((Long) value, from.precision(), zone)
        : null;
  }

  private static @Nullable Long toTimestamp(Object value, Type from, int digits, ZoneId zone) {
    return switch (from.kind()) {
      case TEXT -> OpenEnds.parse((String) value, digits, zone);
      case TIMESTAMP -> OpenEnds.rescale((Long) value, from.precision(), digits);
      case DATE ->
          Timestamps.fromLocal(LocalDate.ofEpochDay((Long) value).atStartOfDay(), digits, zone);
      case TIME ->
          Timestamps.fromLocal(
              LocalDate.EPOCH.atTime(LocalTime.ofNanoOfDay((Long) value)), digits, zone);
      case DURATION, MONTHS -> null;
      default -> toInteger(value, from, Type.BIGINT);
    };
  }
}
