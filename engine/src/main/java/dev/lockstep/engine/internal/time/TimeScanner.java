package dev.lockstep.engine.internal.time;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/** Reads one date or time in the spellings that {@link Timestamps#tryParse} lists. */
final class TimeScanner {
  private final String text;
  private int position;

  TimeScanner(String text) {
    this.text = text.strip();
  }

  @Nullable Instant timestamp(ZoneId defaultZone) {
    LocalDate date = date();
    if (date == null) {
      return null;
    }
    LocalTime time = LocalTime.MIDNIGHT;
    if (accept('T') || accept('t') || (skipSpaces() && atDigit())) {
      time = clock();
    }
    skipSpaces();
    ZoneId zone = atEnd() ? defaultZone : zone();
    return time == null || zone == null
        ? null
        : LocalDateTime.of(date, time).atZone(zone).toInstant();
  }

  /** Reads a time of day that stands alone, with its minutes at least. */
  @Nullable LocalTime timeOfDay() {
    LocalTime time = clock();
    return atEnd() && text.indexOf(':') > 0 ? time : null;
  }

  private @Nullable LocalDate date() {
    int year = number(4, 4);
    int month = 1;
    int day = 1;
    if (accept('-') || accept('/')) {
      char separator = text.charAt(position - 1);
      month = number(1, 2);
      if (accept(separator)) {
        day = number(1, 2);
      } else if (!atEnd()) {
        return null;
      }
    } else if (!atEnd()) {
      return null;
    }
    boolean valid = year >= 0 && month >= 1 && month <= 12;
    return valid && YearMonth.of(year, month).isValidDay(day)
        ? LocalDate.of(year, month, day)
        : null;
  }

  private @Nullable LocalTime clock() {
    int hour = number(1, 2);
    int minute = 0;
    int second = 0;
    int nanos = 0;
    if (accept(':')) {
      minute = number(1, 2);
      if (accept(':')) {
        second = number(1, 2);
        if (accept('.')) {
          nanos = fraction();
        }
      }
    }
    boolean valid = (hour | minute | second) >= 0 && hour < 24 && minute < 60 && second < 60;
    return valid ? LocalTime.of(hour, minute, second, nanos) : null;
  }

  private int fraction() {
    int nanos = 0;
    for (int weight = 100_000_000; atDigit(); weight /= 10) {
      nanos += weight * (text.charAt(position++) - '0');
    }
    return nanos;
  }

  private @Nullable ZoneId zone() {
    String name = text.substring(position);
    if (name.equalsIgnoreCase("Z")) {
      return ZoneOffset.UTC;
    }
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** Reads a field, or returns -1 if it has too few or too many digits. */
  private int number(int fewestDigits, int mostDigits) {
    int start = position;
    int value = 0;
    while (atDigit() && position - start < mostDigits) {
      value = 10 * value + (text.charAt(position++) - '0');
    }
    return position - start < fewestDigits || atDigit() ? -1 : value;
  }

  private boolean accept(char expected) {
    boolean found = !atEnd() && text.charAt(position) == expected;
    position += found ? 1 : 0;
    return found;
  }

  private boolean skipSpaces() {
    int start = position;
    while (!atEnd() && text.charAt(position) == ' ') {
      position++;
    }
    return position > start;
  }

  private boolean atDigit() {
    return !atEnd() && text.charAt(position) >= '0' && text.charAt(position) <= '9';
  }

  private boolean atEnd() {
    return position == text.length();
  }
}
