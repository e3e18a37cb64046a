package dev.lockstep.benchmarks;

import com.google.common.math.Quantiles;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Times two ways to one answer run by run, so that a change in the machine's speed hits both. */
final class TakingTurns {
  /** One way to the answer, which is as {@link BenchmarkedEngine#run} gives it. */
  interface Contestant {
    double[] run() throws SQLException;
  }

  /** The median times, in ms. */
  record Medians(double ours, double theirs) {
    /** Returns how many times as fast ours is. */
    double ratio() {
      return theirs / ours;
    }

    /** Returns the times, the ratio and its target as cells of a table. */
    String cells(double target) {
      return String.format(
          Locale.ROOT,
          "%s | %s | %.2f | %s",
          QueryTiming.format(ours),
          QueryTiming.format(theirs),
          ratio(),
          target + (ratio() < target ? ", missed" : ""));
    }
  }

  private TakingTurns() {}

  /**
   * Warms ours up for some seconds, then runs both for as long again and at least so many turns.
   *
   * @throws SQLException if a run fails, or its answer is not that of the peer's first run
   */
  static Medians time(Contestant ours, Contestant theirs, double seconds, int fewestTurns)
      throws SQLException {
    QueryTiming expected = new QueryTiming(0, theirs.run());
    long end = deadline(seconds);
    do {
      millis(ours, expected);
    } while (System.nanoTime() < end);
    List<Double> own = new ArrayList<>();
    List<Double> other = new ArrayList<>();
    for (end = deadline(seconds); own.size() < fewestTurns || System.nanoTime() < end; ) {
      own.add(millis(ours, expected));
      other.add(millis(theirs, expected));
    }
    return new Medians(Quantiles.median().compute(own), Quantiles.median().compute(other));
  }

  private static long deadline(double seconds) {
    return System.nanoTime() + (long) (seconds * 1e9);
  }

  private static double millis(Contestant contestant, QueryTiming expected) throws SQLException {
    long start = System.nanoTime();
    double[] answer = contestant.run();
    QueryTiming timing = new QueryTiming((System.nanoTime() - start) / 1e6, answer);
    if (!timing.agrees(expected)) {
      throw new SQLException(
          "The answer %s differs from the peer's first, %s"
              .formatted(Arrays.toString(answer), Arrays.toString(expected.answer())));
    }
    return timing.millis();
  }
}
