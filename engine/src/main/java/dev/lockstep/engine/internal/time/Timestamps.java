package dev.lockstep.engine.internal.time;

import com.google.common.math.LongMath;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * Converts timestamps, which are ticks of 3, 6 or 9 fraction digits since the epoch, to and from
 * text, {@code java.time} and each other. Digits that do not fit are cut off, towards the past.
 */
public final class Timestamps {
  public static final long NANOS_PER_SECOND = 1_000_000_000L;
  public static final long SECONDS_PER_DAY = 86_400L;
  public static final long NANOS_PER_DAY = SECONDS_PER_DAY * NANOS_PER_SECOND;

  private static final long[] POWERS_OF_TEN = {
    1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000
  };

  private Timestamps() {}

  public static long ticksPerSecond(int digits) {
    return POWERS_OF_TEN[digits];
  }

  public static long nanosPerTick(int digits) {
    return POWERS_OF_TEN[9 - digits];
  }

  /** Changes the digits of a timestamp, and fails if it does not fit. */
  public static long rescale(long ticks, int fromDigits, int toDigits) {
    if (toDigits <= fromDigits) {
      return Math.floorDiv(ticks, POWERS_OF_TEN[fromDigits - toDigits]);
    }
    try {
      return Math.multiplyExact(ticks, POWERS_OF_TEN[toDigits - fromDigits]);
    } catch (ArithmeticException e) {
      throw outOfRange(toInstant(ticks, fromDigits), toDigits);
    }
  }

  /** Returns the last tick at or before a time, or the nearest end of the range of a long. */
  public static long floor(long ticks, int fromDigits, int toDigits) {
    return toDigits <= fromDigits
        ? Math.floorDiv(ticks, POWERS_OF_TEN[fromDigits - toDigits])
        : LongMath.saturatedMultiply(ticks, POWERS_OF_TEN[toDigits - fromDigits]);
  }

  /** Returns the first tick at or after a time, or the nearest end of the range of a long. */
  public static long ceiling(long ticks, int fromDigits, int toDigits) {
    boolean between = toDigits < fromDigits && ticks % POWERS_OF_TEN[fromDigits - toDigits] != 0;
    return floor(ticks, fromDigits, toDigits) + (between ? 1 : 0);
  }

  /** Compares two timestamps exactly, whatever their digits. */
  public static int compare(long left, int leftDigits, long right, int rightDigits) {
    if (leftDigits > rightDigits) {
      return -compare(right, rightDigits, left, leftDigits);
    }
    long factor = POWERS_OF_TEN[rightDigits - leftDigits];
    int coarse = Long.compare(left, Math.floorDiv(right, factor));
    return coarse == 0 && right % factor != 0 ? -1 : coarse;
  }

  public static Instant toInstant(long ticks, int digits) {
    long perSecond = ticksPerSecond(digits);
    return Instant.ofEpochSecond(
        Math.floorDiv(ticks, perSecond), Math.floorMod(ticks, perSecond) * nanosPerTick(digits));
  }

  /** Returns the ticks of an instant, and fails if it does not fit. */
  public static long fromInstant(Instant instant, int digits) {
    long seconds = instant.getEpochSecond();
    long perSecond = ticksPerSecond(digits);
    long fraction = instant.getNano() / nanosPerTick(digits);
    try {
      // The earliest second fits only in part, so negative times count back from the next one.
      return seconds < 0
          ? Math.addExact(Math.multiplyExact(seconds + 1, perSecond), fraction - perSecond)
          : Math.addExact(Math.multiplyExact(seconds, perSecond), fraction);
    } catch (ArithmeticException e) {
      throw outOfRange(instant, digits);
    }
  }

  /** Returns what the clocks of a zone show at a time. */
  public static LocalDateTime toLocal(long ticks, int digits, ZoneId zone) {
    return LocalDateTime.ofInstant(toInstant(ticks, digits), zone);
  }

  /**
   * Returns when the clocks of a zone show a time: the first time if they do so twice, and later by
   * the length of the gap if they skip it.
   */
  public static long fromLocal(LocalDateTime local, int digits, ZoneId zone) {
    return fromInstant(local.atZone(zone).toInstant(), digits);
  }

  /**
   * Reads {@code year[-month[-day[ hour[:minute[:second[.fraction]]]]]][offset]}. Fields may be
   * short, {@code /} may separate the date's and {@code T} may precede the time. The offset is
   * {@code Z}, {@code +08}, {@code +0800}, {@code +08:00} or a zone's name.
   *
   * @param zone applies to text without an offset
   * @return null if the text is no such time
   */
  public static @Nullable Instant tryParse(String text, ZoneId zone) {
    return new TimeScanner(text).timestamp(zone);
  }

  /** Reads a time as {@link #tryParse} does, and fails if the text is none. */
  public static long parse(String text, int digits, ZoneId zone) {
    Instant instant = tryParse(text, zone);
    if (instant == null) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          Values.quote(text) + " is not a valid timestamp; write it as '2024-01-31 23:59:59.999'");
    }
    return fromInstant(instant, digits);
  }

  /** Returns {@code yyyy-MM-dd HH:mm:ss.fff} with all of the timestamp's digits. */
  public static String format(long ticks, int digits, ZoneId zone) {
    LocalDateTime local = toLocal(ticks, digits, zone);
    StringBuilder text = new StringBuilder(30);
    appendDate(text, local.toLocalDate()).append(' ');
    return appendTime(text, local.toLocalTime().toNanoOfDay(), digits).toString();
  }

  static StringBuilder appendDate(StringBuilder text, LocalDate date) {
    appendPadded(text.append(date.getYear() < 0 ? "-" : ""), Math.abs(date.getYear()), 4);
    appendPadded(text.append('-'), date.getMonthValue(), 2);
    return appendPadded(text.append('-'), date.getDayOfMonth(), 2);
  }

  /** Appends {@code HH:mm:ss} and some digits of the fraction. */
  static StringBuilder appendTime(StringBuilder text, long nanos, int digits) {
    long seconds = nanos / NANOS_PER_SECOND;
    appendPadded(text, seconds / 3600, 2);
    appendPadded(text.append(':'), seconds / 60 % 60, 2);
    appendPadded(text.append(':'), seconds % 60, 2);
    return digits == 0
        ? text
        : appendPadded(text.append('.'), nanos % NANOS_PER_SECOND / nanosPerTick(digits), digits);
  }

  /** Appends a number that is not negative, with leading zeros up to a width of at most 9. */
  static StringBuilder appendPadded(StringBuilder text, long value, int width) {
    for (int place = width - 1; place > 0 && value < POWERS_OF_TEN[place]; place--) {
      text.append('0');
    }
    return text.append(value);
  }

  private static LockstepException outOfRange(Instant instant, int digits) {
    return new LockstepException(
        Code.INVALID_VALUE,
        "%s is outside the range of TIMESTAMP(%s), the years %s to %s"
            .formatted(
                instant,
                digits,
                toLocal(Long.MIN_VALUE, digits, ZoneOffset.UTC).getYear(),
                toLocal(Long.MAX_VALUE, digits, ZoneOffset.UTC).getYear()));
  }
}
