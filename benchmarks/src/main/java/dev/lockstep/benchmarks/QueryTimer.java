package dev.lockstep.benchmarks;

import com.google.common.math.Quantiles;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Times queries on one engine: warm, from their text, and within a time limit. */
final class QueryTimer implements AutoCloseable {
  private static final int FEWEST_RUNS = 3;

  /** A spelling whose first run takes this many times the best median is not measured further. */
  private static final double HOPELESS = 3;

  /** What a first run may take however fast the best spelling is, for the JIT's sake. */
  private static final double COLD_MILLIS = 200;

  /** A query whose first run takes this many budgets is run just once more. */
  private static final double SLOW = 4;

  private final BenchmarkedEngine engine;
  private final double budgetMillis;
  private final double limitMillis;
  private final ScheduledExecutorService alarms = Executors.newSingleThreadScheduledExecutor();
  private long serial;

  /** Warms each spelling up for the budget, then measures it for as long again. */
  QueryTimer(BenchmarkedEngine engine, double budgetSeconds, double limitSeconds) {
    this.engine = engine;
    this.budgetMillis = 1000 * budgetSeconds;
    this.limitMillis = 1000 * limitSeconds;
  }

  /** Returns the timing of the fastest of some spellings. */
  QueryTiming best(List<String> spellings) throws SQLException {
    QueryTiming best = new QueryTiming(limitMillis, null);
    for (String sql : spellings) {
      double limit = Math.min(limitMillis, Math.max(COLD_MILLIS, HOPELESS * best.millis()));
      QueryTiming first = once(sql, limit);
      if (first.answer() != null) {
        repeat(sql, budgetMillis - first.millis(), 0, first);
        double median =
            Quantiles.median()
                .compute(
                    repeat(
                        sql,
                        budgetMillis,
                        first.millis() > SLOW * budgetMillis ? 1 : FEWEST_RUNS,
                        first));
        best =
            best.answer() == null || median < best.millis()
                ? new QueryTiming(median, first.millis(), first.answer())
                : best;
      }
    }
    return best;
  }

  private List<Double> repeat(String sql, double millis, int fewest, QueryTiming first)
      throws SQLException {
    List<Double> times = new ArrayList<>();
    for (double spent = 0; spent < millis || times.size() < fewest; ) {
      QueryTiming timing = once(sql);
      if (!timing.agrees(first)) {
        throw new SQLException(
            "Two runs gave "
                + Arrays.toString(first.answer())
                + " and "
                + Arrays.toString(timing.answer()));
      }
      times.add(timing.millis());
      spent += timing.millis();
    }
    return times;
  }

  private QueryTiming once(String sql, double limit) throws SQLException {
    AtomicBoolean stopped = new AtomicBoolean();
    Future<Boolean> alarm =
        alarms.schedule(
            () -> {
              stopped.set(true);
              engine.cancel();
              return true;
            },
            (long) limit,
            TimeUnit.MILLISECONDS);
    try {
      QueryTiming timing = once(sql);
      return stopped.get() ? new QueryTiming(limit, null) : timing;
    } catch (SQLException e) {
      if (stopped.get()) {
        return new QueryTiming(limit, null);
      }
      throw e;
    } finally {
      alarm.cancel(false);
    }
  }

  private QueryTiming once(String sql) throws SQLException {
    String text = sql.replace("{serial}", Long.toString(serial++));
    long start = System.nanoTime();
    double[] answer = engine.run(text);
    return new QueryTiming((System.nanoTime() - start) / 1e6, answer);
  }

  @Override
  public void close() {
    alarms.shutdownNow();
  }
}
