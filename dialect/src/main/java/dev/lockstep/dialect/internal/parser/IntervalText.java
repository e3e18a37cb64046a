package dev.lockstep.dialect.internal.parser;

import dev.lockstep.dialect.internal.parser.DurationLiteral.Unit;
import dev.lockstep.rel.internal.StatementException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * An interval as PostgreSQL writes one, such as {@code 1 day 02:00:00}, {@code 5 mins ago} or
 * {@code P1DT2H}. The three fields are apart because months and days follow the calendar.
 */
public record IntervalText(long months, long days, long nanos) {
  private static final String NUMBER = "(?:\\d{1,20}(?:\\.\\d{0,20})?|\\.\\d{1,20})";
  private static final Pattern PART =
      Pattern.compile(
          "\\s*([-+]?)\\s*(?:(\\d{1,9}):(\\d\\d?)(?::(%1$s))?|(%1$s)\\s*([a-z]*))[\\s,]*"
              .formatted(NUMBER));
  private static final Pattern ISO =
      Pattern.compile("p((?:[-\\d.]+[ymwd]){0,4})(?:t([-\\d.hms]+))?");
  private static final BigDecimal DAYS_PER_MONTH = BigDecimal.valueOf(30);
  private static final BigDecimal DAY = BigDecimal.valueOf(Unit.DAY.size());

  /** Returns null if the text is no interval, or one out of range. */
  public static @Nullable IntervalText parse(String written) {
    String text = written.strip().toLowerCase(Locale.ROOT);
    Matcher iso = ISO.matcher(text);
    if (iso.matches()) {
      text = iso.group(1).replace("m", "mon") + Objects.requireNonNullElse(iso.group(2), "");
    }
    boolean ago = text.endsWith(" ago");
    int end = text.length() - (ago ? " ago".length() : 0);
    Matcher part = PART.matcher(text);
    IntervalText total = new IntervalText(0, 0, 0);
    int next = text.startsWith("@") ? 1 : 0;
    try {
      do {
        IntervalText one =
            next < end && part.region(next, end).lookingAt() ? read(part, ago) : null;
        if (one == null) {
          return null;
        }
        total =
            new IntervalText(
                Math.addExact(total.months, one.months),
                Math.addExact(total.days, one.days),
                Math.addExact(total.nanos, one.nanos));
        next = part.end();
      } while (next < end);
      total.length();
      return total;
    } catch (ArithmeticException e) {
      return null;
    }
  }

  private static @Nullable IntervalText read(Matcher part, boolean ago) {
    BigDecimal amount;
    Unit unit = Unit.SECOND;
    if (part.group(2) != null) {
      long minutes = Long.parseLong(part.group(2)) * 60 + Long.parseLong(part.group(3));
      amount =
          BigDecimal.valueOf(minutes * 60)
              .add(new BigDecimal(Objects.requireNonNullElse(part.group(4), "0")));
    } else {
      amount = new BigDecimal(part.group(5));
      unit = unit(part.group(6));
    }
    if (unit == null) {
      return null;
    }
    BigDecimal size =
        BigDecimal.valueOf(part.group(1).equals("-") != ago ? -unit.size() : unit.size());
    BigDecimal rest = amount.multiply(size);
    long months = 0;
    if (unit.isCalendar()) {
      // A fraction of a year is rounded to months, and one of a month becomes days.
      months =
          rest.setScale(0, unit == Unit.MONTH ? RoundingMode.DOWN : RoundingMode.HALF_EVEN)
              .longValueExact();
      rest =
          unit == Unit.MONTH
              ? rest.remainder(BigDecimal.ONE).multiply(DAYS_PER_MONTH).multiply(DAY)
              : BigDecimal.ZERO;
    }
    long days = 0;
    if (unit.compareTo(Unit.DAY) >= 0) {
      days = rest.divideToIntegralValue(DAY).longValueExact();
      rest = rest.remainder(DAY);
    }
    return new IntervalText(
        months, days, rest.setScale(0, RoundingMode.HALF_EVEN).longValueExact());
  }

  static @Nullable Unit unit(String name) {
    return switch (name) {
      case "ns" -> Unit.NANOSECOND;
      case "us", "usec", "usecs" -> Unit.MICROSECOND;
      case "ms", "msec", "msecs" -> Unit.MILLISECOND;
      case "", "s", "sec", "secs" -> Unit.SECOND;
      case "m", "min", "mins" -> Unit.MINUTE;
      case "h", "hr", "hrs" -> Unit.HOUR;
      case "d" -> Unit.DAY;
      case "w" -> Unit.WEEK;
      case "mo", "mon", "mons" -> Unit.MONTH;
      case "y", "yr", "yrs" -> Unit.YEAR;
      default -> DurationLiteral.unitNamed(name);
    };
  }

  /** Returns the nanoseconds of all but the months, with 24 hours to a day. */
  public long length() {
    return Math.addExact(Math.multiplyExact(days, Unit.DAY.size()), nanos);
  }

  /** Returns whether it has both months and shorter units, which no one type of ours holds. */
  public boolean isMixed() {
    return months != 0 && (days != 0 || nanos != 0);
  }

  /** Returns the interval as a literal. */
  public DurationLiteral toLiteral(SqlParserPos position) {
    if (isMixed()) {
      throw new StatementException(
          position, "An interval cannot mix months with shorter units; add two intervals instead");
    }
    return months != 0
        ? new DurationLiteral(months, Unit.MONTH, position)
        : new DurationLiteral(length(), nanos == 0 && days != 0 ? Unit.DAY : Unit.SECOND, position);
  }
}
