package dev.lockstep.adapter.internal.csv;

import java.util.Locale;
import java.util.regex.Pattern;

/** Knows the names that people give to columns of times. */
final class TimeNames {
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

  private TimeNames() {}

  /** Returns whether a name is that of a moment; {@code response_time} is that of a length. */
  static boolean suggestsTime(String name) {
    if (name.length() > 100) {
      return false;
    }
    String words = name.replaceAll("(?<=[a-z])(?=[A-Z])", "_").replaceAll("[\\W_]+", "_");
    return MOMENT.matcher(words.toLowerCase(Locale.ROOT).replaceFirst("^_", "")).matches();
  }
}
