package dev.lockstep.engine.internal.time;

import static java.time.temporal.IsoFields.WEEK_OF_WEEK_BASED_YEAR;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the smallest parts of a period, which have no brackets left: a date, a time of day, a
 * variable and a length. A part that is none fails with a {@link DateTimeException}.
 */
final class PeriodDates {
  private static final Pattern DATE =
      Pattern.compile("(\\d{4})(?:-(\\d\\d?)(?:-(\\d\\d?))?|-W(\\d\\d?)(?:-(\\d))?)?");
  private static final Pattern TIME =
      Pattern.compile("(\\d\\d?)(?::(\\d\\d?)(?::(\\d\\d?)(?:\\.(\\d{1,9}))?)?)?");
  private static final Pattern VARIABLE = Pattern.compile("\\$([A-Za-z]*)(.*)");
  private static final Pattern AMOUNT = Pattern.compile("([+-]?)(\\d[\\d_]{0,17})(bd|[A-Za-z])");
  private static final Map<String, ChronoUnit> UNITS =
      Map.ofEntries(
          Map.entry("y", ChronoUnit.YEARS),
          Map.entry("M", ChronoUnit.MONTHS),
          Map.entry("w", ChronoUnit.WEEKS),
          Map.entry("d", ChronoUnit.DAYS),
          Map.entry("D", ChronoUnit.DAYS),
          Map.entry("h", ChronoUnit.HOURS),
          Map.entry("m", ChronoUnit.MINUTES),
          Map.entry("s", ChronoUnit.SECONDS),
          Map.entry("T", ChronoUnit.MILLIS),
          Map.entry("u", ChronoUnit.MICROS),
          Map.entry("n", ChronoUnit.NANOS));
  private static final int WORKDAYS_IN_WEEK = 5;

  /**
   * Readings of a clock, from the start up to but without the end.
   *
   * @param offset that of the clock if the stretch is one instant; null if a zone's rules decide
   */
  record Stretch(LocalDateTime start, LocalDateTime end, @Nullable ZoneOffset offset) {
    static Stretch of(LocalDate day, ChronoUnit length) {
      return new Stretch(day.atStartOfDay(), day.plus(1, length).atStartOfDay(), null);
    }

    static Stretch of(ZonedDateTime instant) {
      LocalDateTime start = instant.toLocalDateTime();
      return new Stretch(start, start.plusNanos(1), instant.getOffset());
    }
  }

  private PeriodDates() {}

  /** Reads a year, a month, a week, a day, or a variable with its arithmetic. */
  static Stretch date(String text, ZonedDateTime now) {
    Matcher variable = VARIABLE.matcher(text.replace(" ", ""));
    if (variable.matches()) {
      return variable(variable.group(1), variable.group(2), now);
    }
    Matcher date = DATE.matcher(text);
    if (!date.matches()) {
      return instant(text, now.getZone());
    }
    int year = Integer.parseInt(date.group(1));
    if (date.group(4) != null) {
      LocalDate inFirstWeek = LocalDate.of(year, 1, 4);
      int week = number(date, 4, 1);
      inFirstWeek.range(WEEK_OF_WEEK_BASED_YEAR).checkValidValue(week, WEEK_OF_WEEK_BASED_YEAR);
      return Stretch.of(
          inFirstWeek.with(WEEK_OF_WEEK_BASED_YEAR, week).with(DayOfWeek.of(number(date, 5, 1))),
          date.group(5) == null ? ChronoUnit.WEEKS : ChronoUnit.DAYS);
    }
    ChronoUnit coarse = date.group(2) == null ? ChronoUnit.YEARS : ChronoUnit.MONTHS;
    return Stretch.of(
        LocalDate.of(year, number(date, 2, 1), number(date, 3, 1)),
        date.group(3) == null ? coarse : ChronoUnit.DAYS);
  }

  /** Reads a time on a day as the whole of its last field, or with an offset as an instant. */
  static Stretch time(LocalDate day, String text, ZoneId zone) {
    Matcher time = TIME.matcher(text);
    if (!time.matches()) {
      return instant(day + "T" + text, zone);
    }
    LocalDateTime start = day.atTime(number(time, 1, 0), number(time, 2, 0), number(time, 3, 0));
    if (time.group(4) != null) {
      long tick = Timestamps.nanosPerTick(time.group(4).length());
      start = start.plusNanos(number(time, 4, 0) * tick);
      return new Stretch(start, start.plusNanos(tick), null);
    }
    ChronoUnit coarse = time.group(2) == null ? ChronoUnit.HOURS : ChronoUnit.MINUTES;
    return new Stretch(
        start, start.plus(1, time.group(3) == null ? coarse : ChronoUnit.SECONDS), null);
  }

  private static Stretch instant(String text, ZoneId zone) {
    Instant instant = Timestamps.tryParse(text, zone);
    if (instant == null) {
      throw new DateTimeException(
          Values.quote(text) + " is no date such as 2024-03, 2024-W14 or 2024-03-29T08:30");
    }
    return Stretch.of(instant.atZone(zone));
  }

  private static int number(Matcher fields, int group, int ifAbsent) {
    return fields.group(group) == null ? ifAbsent : Integer.parseInt(fields.group(group));
  }

  private static Stretch variable(String name, String arithmetic, ZonedDateTime now) {
    ZonedDateTime midnight = now.toLocalDate().atStartOfDay(now.getZone());
    ZonedDateTime start =
        switch (name.toLowerCase(Locale.ROOT)) {
          case "now" -> now;
          case "today" -> midnight;
          case "yesterday" -> midnight.minusDays(1);
          case "tomorrow" -> midnight.plusDays(1);
          default ->
              throw new DateTimeException(
                  "the variables are $now, $today, $yesterday and $tomorrow");
        };
    ZonedDateTime moved = arithmetic.isEmpty() ? start : plus(start, arithmetic);
    boolean wholeDay = !name.equalsIgnoreCase("now") && !arithmetic.matches(".*[hmsTun].*");
    return wholeDay ? Stretch.of(moved.toLocalDate(), ChronoUnit.DAYS) : Stretch.of(moved);
  }

  /** Returns a reading of a clock moved by a sum such as {@code 6h30m}. */
  static LocalDateTime plus(LocalDateTime start, String sum) {
    return plus(start.atZone(ZoneOffset.UTC), sum).toLocalDateTime();
  }

  /** A sign holds up to the next one. */
  private static ZonedDateTime plus(ZonedDateTime start, String sum) {
    ZonedDateTime time = start;
    Matcher amount = AMOUNT.matcher(sum);
    long sign = 1;
    do {
      if (!amount.lookingAt()
          || !(amount.group(3).equals("bd") || UNITS.containsKey(amount.group(3)))) {
        throw new DateTimeException(
            Values.quote(sum)
                + " is no length such as 6h30m; the units are y M w d bd h m s T u n");
      }
      sign = amount.group(1).isEmpty() ? sign : amount.group(1).equals("-") ? -1 : 1;
      long count = sign * Long.parseLong(amount.group(2).replace("_", ""));
      ChronoUnit unit = UNITS.get(amount.group(3));
      time = unit == null ? plusWorkdays(time, count) : time.plus(count, unit);
      amount.region(amount.end(), sum.length());
    } while (amount.regionStart() < sum.length());
    return time;
  }

  private static ZonedDateTime plusWorkdays(ZonedDateTime start, long count) {
    int step = Long.signum(count);
    long weeks = (count - step) / WORKDAYS_IN_WEEK;
    ZonedDateTime time = start.plusWeeks(weeks);
    for (long left = Math.abs(count - weeks * WORKDAYS_IN_WEEK); left > 0; ) {
      time = time.plusDays(step);
      left -= time.getDayOfWeek().getValue() <= WORKDAYS_IN_WEEK ? 1 : 0;
    }
    return time;
  }
}
