package dev.lockstep.benchmarks;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How one engine did on one query.
 *
 * @param millis the median time, or the time limit if there is no answer
 * @param answer as {@link Engine#run} gives it; null if the query was stopped at the limit
 */
record Timing(double millis, double @Nullable [] answer) {
  private static final double TOLERANCE = 1e-9;

  /** Returns false only if both have an answer, and those differ by more than rounding. */
  boolean agrees(Timing other) {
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
    String format = millis >= 100 ? "%,.0f" : millis >= 1 ? "%.1f" : "%.3f";
    return (answer == null ? "> " : "") + String.format(Locale.ROOT, format, millis);
  }
}
