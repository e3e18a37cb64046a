package dev.lockstep.engine.internal.time;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.time.TimePattern.Element;
import dev.lockstep.engine.internal.time.TimePattern.Field;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one text by a {@link TimePattern}. Spaces are ignored, numbers may be short, any separator
 * matches any other, and the text may end before the pattern does.
 */
final class PatternScanner {
  private static final List<String> MONTHS =
      Arrays.stream(Month.values()).map(Month::name).toList();
  private static final List<String> DAYS =
      Arrays.stream(DayOfWeek.values()).map(DayOfWeek::name).toList();
  private static final Pattern ZONE = Pattern.compile("[+-]\\d\\d?(:?\\d\\d)?|[A-Za-z][\\w/+-]*");
  private static final int MOST_DIGITS = 9;

  private final String text;
  private final String pattern;
  private int position;

  private int year = 1970;
  private int month = 1;
  private int day = 1;
  private int dayOfYear = -1;
  private int hour;
  private int minute;
  private int second;
  private long nanos;
  private boolean twelveHours;
  private @Nullable Boolean afternoon;
  private int offsetSign;
  private int offsetSeconds;
  private @Nullable ZoneId namedZone;

  PatternScanner(String text, String pattern) {
    this.text = text;
    this.pattern = pattern;
  }

  Instant read(List<Element> elements, ZoneId defaultZone) {
    if (text.isBlank()) {
      throw mismatch("it is empty");
    }
    try {
      for (int i = 0; i < elements.size() && skipSpaces(); i++) {
        Field field = elements.get(i).field();
        Field next = i + 1 < elements.size() ? elements.get(i + 1).field() : null;
        if (field == null) {
          skip(elements.get(i).text().codePointAt(0), next == Field.TZH || next == Field.OF);
        } else if (field.width == 0) {
          readName(field);
        } else {
          readNumber(field, next != null && next.width > 0);
        }
      }
      return instant(defaultZone);
    } catch (DateTimeException e) {
      throw mismatch("there is no such date, time or zone");
    }
  }

  private Instant instant(ZoneId defaultZone) {
    if (twelveHours && (hour < 1 || hour > 12)) {
      throw mismatch("HH is the 12-hour clock; write HH24");
    }
    if (hour <= 12 && (twelveHours || afternoon != null)) {
      hour = hour % 12 + (Boolean.TRUE.equals(afternoon) ? 12 : 0);
    }
    ZoneId zone =
        offsetSign == 0 ? defaultZone : ZoneOffset.ofTotalSeconds(offsetSign * offsetSeconds);
    LocalDate date =
        dayOfYear < 0 ? LocalDate.of(year, month, day) : LocalDate.ofYearDay(year, dayOfYear);
    return date.atTime(LocalTime.of(hour, minute, second))
        .atZone(namedZone == null ? zone : namedZone)
        .toInstant()
        .plusNanos(nanos);
  }

  private void skip(int expected, boolean beforeOffset) {
    int found = text.codePointAt(position);
    boolean isSign = beforeOffset && (found == '+' || found == '-') && found != expected;
    boolean alike =
        !Character.isDigit(found) && Character.isLetter(found) == Character.isLetter(expected);
    if (found == expected || (alike && !isSign && !Character.isWhitespace(expected))) {
      position += Character.charCount(found);
    }
  }

  private void readNumber(Field field, boolean adjoinsNumber) {
    if (field == Field.TZH) {
      offsetSign = text.charAt(position) == '-' ? -1 : 1;
      position += "+-".indexOf(text.charAt(position)) >= 0 ? 1 : 0;
    }
    int start = position;
    int value = 0;
    while (position - start < (adjoinsNumber ? field.width : MOST_DIGITS) && isDigit()) {
      value = 10 * value + (text.charAt(position++) - '0');
    }
    int digits = position - start;
    if (digits == 0) {
      throw expected(field);
    }
    switch (field) {
      case YYYY -> year = value;
      case YYY, YY, Y -> year = digits >= 4 ? value : nearestYear(value);
      case MM -> month = value;
      case DD -> day = value;
      case DDD -> dayOfYear = value;
      case HH24, HH12, HH -> {
        hour = value;
        twelveHours = field != Field.HH24;
      }
      case MI -> minute = value;
      case SS -> second = value;
      case MS, US, NS -> nanos += value * Timestamps.nanosPerTick(digits);
      case TZH -> offsetSeconds += Math.min(value, 99) * 3600;
      case TZM -> offsetSeconds += Math.min(value, 9999) * 60;
      default -> {}
    }
  }

  /** Completes a short year to the one nearest to 2020. */
  private static int nearestYear(int year) {
    if (year < 100) {
      return year + (year < 70 ? 2000 : 1900);
    }
    return year + (year < 520 ? 2000 : 1000);
  }

  private void readName(Field field) {
    switch (field) {
      case MONTH, MON -> month = 1 + readOneOf(MONTHS, field);
      case DAY, DY -> readOneOf(DAYS, field);
      case OF -> {
        Matcher zone = ZONE.matcher(text).region(position, text.length());
        if (!zone.lookingAt()) {
          throw expected(field);
        }
        namedZone = ZoneId.of(zone.group());
        position = zone.end();
      }
      default -> afternoon = readOneOf(List.of("AM", "PM", "A.M.", "P.M."), field) % 2 == 1;
    }
  }

  /** Reads a name, or its first three letters, and returns its index. */
  private int readOneOf(List<String> names, Field field) {
    for (int i = 0; i < names.size(); i++) {
      String name = names.get(i);
      for (int length : new int[] {name.length(), 3}) {
        if (text.regionMatches(true, position, name, 0, length)) {
          position += length;
          return i;
        }
      }
    }
    throw expected(field);
  }

  private boolean isDigit() {
    return position < text.length() && text.charAt(position) >= '0' && text.charAt(position) <= '9';
  }

  /** Returns whether any text remains. */
  private boolean skipSpaces() {
    while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
      position++;
    }
    return position < text.length();
  }

  private LockstepException expected(Field field) {
    return mismatch("expected " + field.spelling() + " at character " + (position + 1));
  }

  private LockstepException mismatch(String cause) {
    return new LockstepException(
        Code.INVALID_VALUE,
        "Cannot read "
            + Values.quote(text)
            + " with the pattern "
            + Values.quote(pattern)
            + ": "
            + cause);
  }
}
