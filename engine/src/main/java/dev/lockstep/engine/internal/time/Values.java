package dev.lockstep.engine.internal.time;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Casts, compares and displays single values, in the form that {@code Vector.get} returns. */
public final class Values {
  private static final int MOST_QUOTED_CHARACTERS = 60;

  private Values() {}

  /**
   * Converts a value. A number is a time in the ticks of the timestamp on the other side; a
   * number's fraction is cut off for an integer, and rounded half up for a DECIMAL.
   *
   * @throws LockstepException if the value is malformed or does not fit
   */
  public static @Nullable Object cast(@Nullable Object value, Type from, Type to, ZoneId zone) {
    return value == null || from.equals(to) ? value : Conversions.strict(value, from, to, zone);
  }

  /**
   * Converts a value without failing on it: text counts as the number that it starts with, or 0;
   * integers wrap around; and whatever else is malformed becomes NULL.
   */
  public static @Nullable Object castLoosely(
      @Nullable Object value, Type from, Type to, ZoneId zone) {
    return value == null || from.equals(to) ? value : Conversions.loose(value, from, to, zone);
  }

  /** Orders two values of one type. NaN is above every number and equal to itself. */
  public static int compare(Object left, Object right, Type type) {
    return switch (type.storage()) {
      case LONG -> Long.compare((Long) left, (Long) right);
      case DOUBLE -> compare((double) (Double) left, (double) (Double) right);
      case TEXT -> compare((String) left, (String) right);
      case OBJECT -> compareObjects(left, right);
    };
  }

  /** Orders numbers so that the two zeros are equal, and NaN is the greatest. */
  public static int compare(double left, double right) {
    return left == right ? 0 : Double.compare(left, right);
  }

  /** Orders text by code point, which is the order of its UTF-8 bytes. */
  public static int compare(String left, String right) {
    int common = Math.min(left.length(), right.length());
    for (int i = 0; i < common; i++) {
      if (left.charAt(i) != right.charAt(i)) {
        return Integer.compare(left.codePointAt(i), right.codePointAt(i));
      }
    }
    return Integer.compare(left.length(), right.length());
  }

  @SuppressWarnings("unchecked") // Both are of one Comparable class.
  private static int compareObjects(@Nullable Object left, @Nullable Object right) {
    if (left == null || right == null) {
      return Boolean.compare(left == null, right == null);
    }
    if (left instanceof byte[] leftBytes && right instanceof byte[] rightBytes) {
      return Arrays.compareUnsigned(leftBytes, rightBytes);
    }
    List<?> leftItems = items(left);
    List<?> rightItems = items(right);
    if (leftItems != null && rightItems != null) {
      return Arrays.compare(leftItems.toArray(), rightItems.toArray(), Values::compareObjects);
    }
    if (left instanceof String leftText && right instanceof String rightText) {
      return compare(leftText, rightText);
    }
    if (left instanceof Number leftNumber && right instanceof Number rightNumber) {
      return isFloating(left) || isFloating(right)
          ? compare(leftNumber.doubleValue(), rightNumber.doubleValue())
          : exact(leftNumber).compareTo(exact(rightNumber));
    }
    if (left instanceof Comparable<?> && left.getClass() == right.getClass()) {
      return ((Comparable<Object>) left).compareTo(right);
    }
    return left.equals(right) ? 0 : compare(left.toString(), right.toString());
  }

  /** Returns the fields of a row, the elements of an array or the entries of a map; else null. */
  private static @Nullable List<?> items(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> Arrays.asList(entry.getKey(), entry.getValue()))
          .sorted(Values::compareObjects)
          .toList();
    }
    return value instanceof Object[] fields
        ? Arrays.asList(fields)
        : value instanceof List<?> list ? list : null;
  }

  private static boolean isFloating(Object number) {
    return number instanceof Double || number instanceof Float;
  }

  private static BigDecimal exact(Number number) {
    return number instanceof BigDecimal decimal ? decimal : BigDecimal.valueOf(number.longValue());
  }

  /**
   * Returns what stands for a value in a hash table: two such keys are equal if the values, which
   * have one type, compare as equal, however deeply rows, arrays and maps nest in them.
   */
  public static Object key(Object value) {
    if (value instanceof String) {
      return value;
    }
    if (value instanceof BigDecimal decimal) {
      return decimal.stripTrailingZeros();
    }
    if (value instanceof Number number) {
      return isFloating(number)
          ? (Object) (number.doubleValue() + 0.0)
          : (Object) number.longValue();
    }
    if (value instanceof byte[] bytes) {
      return ByteBuffer.wrap(bytes);
    }
    List<?> items = items(value);
    return items == null
        ? value
        : items.stream().map(item -> item == null ? null : key(item)).toList();
  }

  /** Returns a value as {@code ResultSet.getString} and a cast to VARCHAR show it. */
  public static String format(Object value, Type type, ZoneId zone) {
    return switch (type.kind()) {
      case BOOLEAN -> (Long) value == 0 ? "false" : "true";
      case TINYINT, SMALLINT, INTEGER, BIGINT, TEXT -> value.toString();
      case REAL -> withoutExponent(Float.toString(((Double) value).floatValue()), (Double) value);
      case DOUBLE -> withoutExponent(value.toString(), (Double) value);
      case DECIMAL -> ((BigDecimal) value).toPlainString();
      case BINARY -> HexFormat.of().formatHex((byte[]) value);
      case DATE ->
          Timestamps.appendDate(new StringBuilder(), LocalDate.ofEpochDay((Long) value)).toString();
      case TIME -> appendClock(new StringBuilder(), (Long) value).toString();
      case TIMESTAMP -> Timestamps.format((Long) value, type.precision(), zone);
      case DURATION -> formatDuration((Long) value);
      case MONTHS -> value + (Math.abs((Long) value) == 1 ? " month" : " months");
      case OTHER -> value instanceof Object[] row ? Arrays.deepToString(row) : value.toString();
    };
  }

  /** Java turns to an exponent at 10 million, where people still expect plain digits. */
  private static String withoutExponent(String text, double value) {
    double size = Math.abs(value);
    if (text.indexOf('E') < 0 || size < 1e-5 || size >= 1e16) {
      return text;
    }
    BigDecimal digits = new BigDecimal(text).stripTrailingZeros();
    return digits.setScale(Math.max(1, digits.scale())).toPlainString();
  }

  private static String formatDuration(long nanos) {
    StringBuilder text = new StringBuilder(nanos < 0 ? "-" : "");
    long days = Math.abs(nanos / Timestamps.NANOS_PER_DAY);
    long rest = Math.abs(nanos % Timestamps.NANOS_PER_DAY);
    if (days == 0) {
      return appendClock(text, rest).toString();
    }
    text.append(days).append(days == 1 ? " day" : " days");
    return (rest == 0 ? text : appendClock(text.append(' '), rest)).toString();
  }

  private static StringBuilder appendClock(StringBuilder text, long nanos) {
    int digits = 0;
    while (nanos % Timestamps.nanosPerTick(digits) != 0) {
      digits += 3;
    }
    return Timestamps.appendTime(text, nanos, digits);
  }

  /** Returns a user's text for a message: in quotes, on one line, and cut short if it is long. */
  public static String quote(String text) {
    StringBuilder quoted = new StringBuilder("'");
    text.codePoints()
        .limit(MOST_QUOTED_CHARACTERS)
        .forEach(point -> quoted.appendCodePoint(Character.isISOControl(point) ? '?' : point));
    return quoted.append(quoted.length() <= text.length() ? "...'" : "'").toString();
  }
}
