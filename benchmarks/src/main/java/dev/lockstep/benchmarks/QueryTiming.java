package dev.lockstep.benchmarks;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How one engine did on one query.
 *
 * @param millis the median time, or the time limit if there is no answer
 * @param firstMillis the time of the first run, with cold code and nothing known about any file
 * @param answer as {@link BenchmarkedEngine#run} gives it; null if the query was stopped at the
 *     limit
 */
record QueryTiming(double millis, double firstMillis, double @Nullable [] answer) {
  private static final double TOLERANCE = 1e-9;

  QueryTiming(double millis, double @Nullable [] answer) {
    this(millis, millis, answer);
  }

  /** Returns false only if both have an answer, and those differ by more than rounding. */
  boolean agrees(QueryTiming other) {
    if (answer == null || other.answer == null) {
      return true;
    }
    boolean same = answer.length == other.answer.length;
    for (int i = 0; same && i < answer.length; i++) {
      same = Math.abs(answer[i] - other.answer[i]) <= TOLERANCE * Math.abs(answer[i]);
    }
    return same;
  }

  @Override
  public String toString() {
    return (answer == null ? "> " : "") + format(millis);
  }

  static String format(double millis) {
    return String.format(
        Locale.ROOT, millis >= 100 ? "%,.0f" : millis >= 1 ? "%.1f" : "%.3f", millis);
  }
}
