package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.Language;
import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Reads the unit of a date function, which is a keyword, a word in quotes or a letter. */
final class TimeUnits {
  /** QuestDB's letters, in which case matters. */
  private static final Map<String, TimeUnit> LETTERS =
      Map.ofEntries(
          Map.entry("n", TimeUnit.NANOSECOND),
          Map.entry("u", TimeUnit.MICROSECOND),
          Map.entry("U", TimeUnit.MICROSECOND),
          Map.entry("T", TimeUnit.MILLISECOND),
          Map.entry("s", TimeUnit.SECOND),
          Map.entry("m", TimeUnit.MINUTE),
          Map.entry("h", TimeUnit.HOUR),
          Map.entry("d", TimeUnit.DAY),
          Map.entry("w", TimeUnit.WEEK),
          Map.entry("M", TimeUnit.MONTH),
          Map.entry("y", TimeUnit.YEAR));

  private static final Map<String, TimeUnit> SYNONYMS =
      Map.ofEntries(
          Map.entry("NS", TimeUnit.NANOSECOND),
          Map.entry("US", TimeUnit.MICROSECOND),
          Map.entry("FRAC_SECOND", TimeUnit.MICROSECOND),
          Map.entry("MS", TimeUnit.MILLISECOND),
          Map.entry("SEC", TimeUnit.SECOND),
          Map.entry("MIN", TimeUnit.MINUTE),
          Map.entry("ISOWEEK", TimeUnit.WEEK),
          Map.entry("DAYOFWEEK", TimeUnit.DOW),
          Map.entry("DAY_OF_WEEK", TimeUnit.ISODOW),
          Map.entry("DAYOFYEAR", TimeUnit.DOY),
          Map.entry("DAY_OF_YEAR", TimeUnit.DOY),
          Map.entry("DAYOFMONTH", TimeUnit.DAY),
          Map.entry("DAY_OF_MONTH", TimeUnit.DAY));

  /** The parser turns {@code WEEK(MONDAY)} into this followed by the day. */
  static final String WEEK_FROM = "WEEK_";

  private TimeUnits() {}

  /** Returns the unit that an operand names, or null if it is not written as a known one. */
  static @Nullable TimeUnit find(FunctionCall call, int index) {
    SqlNode node = call.written(index);
    if (node instanceof SqlIntervalQualifier qualifier) {
      return qualifier.timeFrameName == null
          ? qualifier.getStartUnit()
          : named(call.language(), qualifier.timeFrameName);
    }
    String text = call.writtenText(index);
    return text == null ? null : named(call.language(), text);
  }

  /** Returns the unit that an operand names, which must be a length of time. */
  static TimeUnit length(FunctionCall call, int index) {
    TimeUnit unit = find(call, index);
    if (unit == null || !isLength(unit)) {
      throw call.error(
          "Argument %s of %s must be a unit from nanosecond to year, such as 'hour'"
              .formatted(index + 1, call.name()));
    }
    return unit;
  }

  static boolean isLength(TimeUnit unit) {
    return switch (unit) {
      case DOW, ISODOW, DOY, EPOCH, ISOYEAR -> false;
      default -> true;
    };
  }

  static @Nullable TimeUnit named(Language language, String name) {
    if (name.equals("n") && !language.has(Switch.CASE_SENSITIVE_UNITS)) {
      return TimeUnit.MONTH;
    }
    if (name.length() == 1) {
      return LETTERS.get(name);
    }
    String word = name.toUpperCase(Locale.ROOT).replace("SQL_TSI_", "");
    for (TimeUnit unit : TimeUnit.values()) {
      if (word.equals(unit.name()) || word.equals(unit.name() + "S")) {
        return unit;
      }
    }
    boolean isWeek =
        Arrays.stream(DayOfWeek.values()).anyMatch(day -> word.equals(WEEK_FROM + day));
    return isWeek ? TimeUnit.WEEK : SYNONYMS.get(word);
  }
}
