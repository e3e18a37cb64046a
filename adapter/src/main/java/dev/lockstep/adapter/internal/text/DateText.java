package dev.lockstep.adapter.internal.text;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.Arrays;
import java.util.Locale;

/** Reads the date at the start of some bytes, in every order of day and month that it allows. */
public final class DateText {
  /** Stands for no date. */
  public static final long INVALID = Long.MIN_VALUE;

  private static final String[] MONTHS = names(Month.values());
  private static final String[] WEEKDAYS = names(DayOfWeek.values());

  private long dayFirst;
  private long monthFirst;
  private long yearFirst;
  private boolean compact;

  /** Returns the last date as days since 1970, or {@link #INVALID} if it has no such reading. */
  long day(DateOrder order) {
    return switch (order) {
      case DMY -> dayFirst;
      case MDY -> monthFirst;
      case YMD -> yearFirst;
    };
  }

  /** Returns the orders, as bits, in which the last date can be read. */
  int orders() {
    return (dayFirst == INVALID ? 0 : DateOrder.DMY.bit())
        | (monthFirst == INVALID ? 0 : DateOrder.MDY.bit())
        | (yearFirst == INVALID ? 0 : DateOrder.YMD.bit());
  }

  /** Returns whether two orders give different dates. */
  boolean isAmbiguous() {
    return differ(dayFirst, monthFirst)
        || differ(dayFirst, yearFirst)
        || differ(monthFirst, yearFirst);
  }

  /** Returns whether the last date was eight digits, after which a time has no colons either. */
  boolean isCompact() {
    return compact;
  }

  /** Sets a date that has only one reading, and returns whether it is valid. */
  boolean set(long day) {
    dayFirst = day;
    monthFirst = day;
    yearFirst = day;
    return day != INVALID;
  }

  /**
   * Reads a date and leaves the cursor after it. Returns false if there is none.
   *
   * @param expected whether the column is known to hold dates, so that a cell cannot be a code
   */
  boolean read(CellCursor text, boolean expected) {
    compact = false;
    if (text.word(WEEKDAYS) >= 0) {
      text.skipAny(", .");
    }
    int namedMonth = text.word(MONTHS) + 1;
    if (namedMonth > 0) {
      text.skipAny("-/ .");
      int day = text.number(1, 2);
      text.skipAny("-/, ");
      return set(day(year(text), namedMonth, day));
    }
    boolean negative = text.accept('-');
    int start = text.position();
    int first = text.number(1, 8);
    int length = text.position() - start;
    if ((negative || length > 4) && length >= 4 && text.accept('-')) {
      // ISO 8601's years before 0 and after 9999. Without a time they are more likely codes.
      int month = text.number(2, 2);
      return text.accept('-')
          && (expected || !text.endsWithin(2))
          && set(farDay(negative ? -first : first, month, text.number(2, 2)));
    }
    if (negative) {
      return false;
    }
    if (length == 8) {
      compact = true;
      return set(day(first / 10_000, first / 100 % 100, first % 100));
    }
    int mark = text.peek();
    if (first < 0 || length == 3 || length > 4 || !text.skipAny("-/. ")) {
      return false;
    }
    namedMonth = text.word(MONTHS) + 1;
    if (namedMonth > 0) {
      text.skipAny("-/., ");
      return set(
          length == 4
              ? day(first, namedMonth, text.number(1, 2))
              : day(year(text), namedMonth, first));
    }
    int second = text.number(1, 2);
    if (mark == ' ' || !text.accept(mark)) {
      return false;
    }
    return length == 4
        ? set(day(first, second, text.number(1, 2)))
        : readYearLast(text, first, length, second, mark, expected);
  }

  private boolean readYearLast(
      CellCursor text, int first, int firstLength, int second, int mark, boolean expected) {
    int start = text.position();
    int year = year(text);
    boolean shortYear = text.position() - start == 2;
    dayFirst = day(year, second, first);
    // Nobody who writes dots puts the month first.
    monthFirst = mark == '.' ? INVALID : day(year, first, second);
    yearFirst =
        shortYear && firstLength == 2 && mark != '.'
            ? day(fullYear(first), second, year % 100)
            : INVALID;
    // On its own, 1.2.10 or 10-11-12 is more likely a version or a code.
    return orders() != 0 && (expected || !(shortYear && mark != '/' && text.atEnd()));
  }

  private static int year(CellCursor text) {
    int start = text.position();
    int year = text.number(2, 4);
    int length = text.position() - start;
    return year < 0 || length == 3 ? -1 : length == 2 ? fullYear(year) : year;
  }

  /** Follows POSIX: 69 is 1969, and 68 is 2068. */
  private static int fullYear(int year) {
    return year + (year < 69 ? 2000 : 1900);
  }

  private static long day(int year, int month, int day) {
    return year < 0 ? INVALID : farDay(year, month, day);
  }

  private static long farDay(int year, int month, int day) {
    boolean valid =
        month >= 1 && month <= 12 && day >= 1 && day <= Month.of(month).length(Year.isLeap(year));
    return valid ? LocalDate.of(year, month, day).toEpochDay() : INVALID;
  }

  private static boolean differ(long left, long right) {
    return left != right && left != INVALID && right != INVALID;
  }

  private static String[] names(Enum<?>[] values) {
    return Arrays.stream(values)
        .map(value -> value.name().toLowerCase(Locale.ROOT))
        .toArray(String[]::new);
  }
}
