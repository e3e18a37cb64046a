package dev.lockstep.dialect.internal.function;

import static java.util.Map.entry;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Translates other systems' date patterns into those of TO_CHAR, the only ones that plans have. */
final class TimePatterns {
  private static final Map<String, String> LETTERS =
      Map.ofEntries(
          entry("yyyy", "YYYY"),
          entry("yy", "YY"),
          entry("y", "YYYY"),
          entry("MMMM", "FMMonth"),
          entry("MMM", "Mon"),
          entry("MM", "MM"),
          entry("M", "FMMM"),
          entry("dd", "DD"),
          entry("d", "FMDD"),
          entry("EE", "FMDay"),
          entry("E", "Dy"),
          entry("HH", "HH24"),
          entry("H", "FMHH24"),
          entry("hh", "HH12"),
          entry("h", "FMHH12"),
          entry("mm", "MI"),
          entry("m", "FMMI"),
          entry("ss", "SS"),
          entry("s", "FMSS"),
          entry("SSSUUUNNN", "NS"),
          entry("SSSUUU", "US"),
          entry("SSS", "MS"),
          entry("U+", "US"),
          entry("N+", "NS"),
          entry("a", "AM"),
          entry("z", "OF"),
          entry("Z", "OF"));
  private static final Pattern LETTER_RUN =
      Pattern.compile("SSSUUUNNN|SSSUUU|[UN]\\+|(.)\\1*", Pattern.DOTALL);

  private static final Map<String, String> PERCENTS =
      Map.ofEntries(
          entry("%Y", "YYYY"),
          entry("%y", "YY"),
          entry("%m", "MM"),
          entry("%-m", "FMMM"),
          entry("%b", "Mon"),
          entry("%B", "FMMonth"),
          entry("%d", "DD"),
          entry("%-d", "FMDD"),
          entry("%j", "DDD"),
          entry("%a", "Dy"),
          entry("%A", "FMDay"),
          entry("%H", "HH24"),
          entry("%-H", "FMHH24"),
          entry("%I", "HH12"),
          entry("%-I", "FMHH12"),
          entry("%M", "MI"),
          entry("%S", "SS"),
          entry("%g", "MS"),
          entry("%f", "US"),
          entry("%n", "NS"),
          entry("%E3S", "SS.MS"),
          entry("%E6S", "SS.US"),
          entry("%E9S", "SS.NS"),
          entry("%E*S", "SS.US"),
          entry("%p", "AM"),
          entry("%z", "OF"),
          entry("%F", "YYYY-MM-DD"),
          entry("%T", "HH24:MI:SS"),
          entry("%R", "HH24:MI"),
          entry("%%", "%"));
  private static final Pattern PERCENT_CODE =
      Pattern.compile("%(E[\\d*]|-)?.?|[^%]+", Pattern.DOTALL);

  private static final Pattern QUOTED_OR_OFFSET = Pattern.compile("(\"[^\"]*\"?)|(?i:TZ(?![HM]))");

  private TimePatterns() {}

  /** Translates TDengine's {@code TZ}, outside quotes. */
  static String withWholeOffsets(String pattern) {
    return QUOTED_OR_OFFSET
        .matcher(pattern)
        .replaceAll(found -> found.group(1) == null ? "TZH:TZM" : "$1");
  }

  /** Translates a pattern of QuestDB, such as {@code yyyy-MM-ddTHH:mm}. */
  static String fromLetters(String pattern) {
    StringBuilder fields = new StringBuilder();
    for (Matcher run = LETTER_RUN.matcher(pattern); run.find(); ) {
      append(fields, LETTERS.get(run.group()), run.group());
    }
    return fields.toString();
  }

  /** Translates a pattern such as {@code %Y-%m-%d}, or returns null if it has an unknown code. */
  static @Nullable String fromPercents(String pattern) {
    StringBuilder fields = new StringBuilder();
    for (Matcher code = PERCENT_CODE.matcher(pattern); code.find(); ) {
      if (code.group().startsWith("%") && !PERCENTS.containsKey(code.group())) {
        return null;
      }
      append(fields, PERCENTS.get(code.group()), code.group());
    }
    return fields.toString();
  }

  /** Empty quotes keep a field from running into the next. */
  private static void append(StringBuilder fields, @Nullable String field, String text) {
    fields.append(
        field != null
            ? field + "\"\""
            : '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"');
  }
}
