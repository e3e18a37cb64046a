package dev.lockstep.adapter.internal.text;

import java.util.Locale;
import java.util.regex.Pattern;

/** Knows the names that people give to columns of times. */
public final class TimeNames {
  private static final String UNIT =
      "(_(s|sec|seconds|ms|millis|us|micros|ns|nanos|utc|unix|epoch))*";
  private static final Pattern MOMENT =
      Pattern.compile(
          "(t|time|date|unix|(.*_)?(ts|timestamp|time_stamp|datetime|date_time|epoch|unixtime)"
              + "|.*_(at|date)"
              + "|(.*_)?(unix|epoch|event|open|close|start|end|trade|transact|record|sample|log"
              + "|create|update|block|gps|local|utc)_time)"
              + UNIT
              + "_?");

  private static final int LONGEST_NAME = 100;
  private static final Pattern TIME_WORD =
      anyWord(
          "t|ts|tm|dt|at|utc|zeit|millis|micros|nanos|start|created|updated|[a-z]*(time|stamp|epoch|unix)[a-z]*");
  private static final Pattern CLOCK_WORD =
      anyWord("[a-z]*(time|zeit|tijd)|clock|hour|hhmm(ss)?|hms|heure|hora|ora|tid|godzina");
  private static final Pattern DATE_WORD =
      anyWord("[a-z]*(?<!up)(date|datum)|day|dt|tag|fecha|jour|data|dato|[a-z]*y+m+d+");
  private static final Pattern AMOUNT_WORD =
      anyWord(
          "id|count|total|delta|diff|duration|elapsed|latency|length|response|wait|cpu|lap|pace|timeout|(up|down|run|life|over)_?time|sunrise|sunset");

  private TimeNames() {}

  /**
   * Returns whether a name is surely that of a moment; {@code response_time} is that of a length.
   */
  public static boolean suggestsTime(String name) {
    return MOMENT.matcher(words(name)).matches();
  }

  /** Returns whether a name may be that of a moment, if the column's values look like ones too. */
  public static boolean allowsTime(String name) {
    return isNamed(name, TIME_WORD) || suggestsTime(name);
  }

  /** Returns whether a name is that of a time of day. */
  public static boolean suggestsClock(String name) {
    return isNamed(name, CLOCK_WORD);
  }

  public static boolean suggestsDate(String name) {
    return isNamed(name, DATE_WORD);
  }

  /** Returns whether a name is that of a length of time, a count or a code. */
  public static boolean suggestsAmount(String name) {
    return AMOUNT_WORD.matcher(words(name)).find();
  }

  /** Returns a name as lower-case words between underscores. */
  public static String words(String name) {
    String words =
        name.length() > LONGEST_NAME
            ? ""
            : name.replaceAll("(?<=[a-z])(?=[A-Z])", "_").replaceAll("[\\W_]+", "_");
    return words.toLowerCase(Locale.ROOT).replaceFirst("^_", "");
  }

  private static boolean isNamed(String name, Pattern word) {
    return word.matcher(words(name)).find() && !suggestsAmount(name);
  }

  private static Pattern anyWord(String words) {
    return Pattern.compile("(?<![a-z])(" + words + ")(?![a-z])");
  }
}
