package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.time.TimeGrid;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The driver's current batch, with each row's window in ticks of the probe's time. Excluded rows
 * can match nothing; they keep bounds that do not break the order of the others.
 */
final class DriverRows {
  private final JoinRun run;
  private final @Nullable BoundEvaluator lowBound;
  private final @Nullable BoundEvaluator highBound;
  private final @Nullable BoundEvaluator anchorBound;
  private final Expression.@Nullable Evaluator condition;

  private Batch batch = new Batch(0);
  private Batch keys = batch;
  private long firstNumber;
  private long[] times = {};
  private long[] low = {};
  private long[] high = {};
  private long[] anchors = {};
  private long[] truncated = {};
  private int[] passing = {};
  private boolean[] excluded = {};
  private int excludedCount;

  DriverRows(JoinRun run) {
    this.run = run;
    TimeWindow.Bound from = run.window().low();
    TimeWindow.Bound to = run.window().high();
    TimeWindow.Bound anchor =
        switch (run.join().pick().kind()) {
          case EARLIEST, LATEST -> null;
          case NEAREST, INTERPOLATE, SPLICE -> TimeWindow.Bound.DRIVER_TIME;
          case PREVAILING -> from;
        };
    lowBound = from == null ? null : new BoundEvaluator(run, from, true);
    highBound = to == null ? null : new BoundEvaluator(run, to, false);
    anchorBound = anchor == null ? null : new BoundEvaluator(run, anchor, false);
    Expression expression = run.join().driverCondition();
    condition = expression == null ? null : expression.bind(run.execution());
  }

  /** Moves to the next batch, or returns false and leaves no rows. */
  boolean next() {
    firstNumber += batch.size();
    Batch next = run.nextDriver();
    if (next == null) {
      batch = new Batch(0);
      return false;
    }
    batch = next;
    keys = run.driverKeys(next);
    reset(next.size());
    readTimes();
    for (int key = 0; key < keys.width(); key++) {
      if (!run.join().keys().get(key).nullsMatch()) {
        excludeAll(keys.column(key).nulls());
      }
    }
    if (condition != null) {
      excludeFailing(condition);
    }
    low = lowBound == null ? low : lowBound.evaluate(batch, times, this::exclude);
    high = highBound == null ? high : highBound.evaluate(batch, times, this::exclude);
    anchors = anchorBound == null ? low : anchorBound.evaluate(batch, times, row -> {});
    return true;
  }

  Batch batch() {
    return batch;
  }

  Batch keys() {
    return keys;
  }

  int size() {
    return batch.size();
  }

  /** Returns how many rows came before this batch. */
  long firstNumber() {
    return firstNumber;
  }

  /** Returns each row's first admissible probe time. */
  long[] low() {
    return low;
  }

  /** Returns each row's last admissible probe time. */
  long[] high() {
    return high;
  }

  /**
   * Returns the last probe time at or before the point that the pick starts from: the driver's
   * time, or for EARLIEST and PREVAILING the start of the window.
   */
  long[] anchors() {
    return anchors;
  }

  /** Returns by how much of a tick the driver's time lies past its anchor. */
  double fraction(int row) {
    return anchorBound == null ? 0 : anchorBound.fraction(times[row]);
  }

  boolean isExcluded(int row) {
    return excluded[row];
  }

  boolean anyExcluded() {
    return excludedCount > 0;
  }

  boolean allExcluded() {
    return excludedCount == batch.size();
  }

  /** Returns a time after which no driver row of this run wants a probe row. */
  long lastProbeTime() {
    TimeWindow.Bound bound = run.window().high();
    long[] last = {run.lastDriverTime()};
    if (bound == null || !bound.ascends() || last[0] == Long.MAX_VALUE) {
      return Long.MAX_VALUE;
    }
    long end = new BoundEvaluator(run, bound, false).evaluate(new Batch(1), last, row -> {})[0];
    return anchorBound == null || run.join().pick().looksAhead() ? end : Long.MAX_VALUE;
  }

  private void reset(int size) {
    if (excluded.length < size) {
      excluded = new boolean[size];
      low = lowBound == null ? filled(size, Long.MIN_VALUE) : low;
      high = highBound == null ? filled(size, Long.MAX_VALUE) : high;
    } else if (excludedCount > 0) {
      Arrays.fill(excluded, false);
    }
    excludedCount = 0;
  }

  private void readTimes() {
    TimeWindow.Time time = run.window().driver();
    boolean[] nulls = batch.column(time.column()).nulls();
    TimeGrid grid = time.grid();
    times = TimeSearch.of(batch, time.column());

    if (nulls != null) {
      excludeAll(nulls);
      long[] filled = new long[size()];
      int first = 0;
      while (first < size() - 1 && nulls[first]) {
        first++;
      }
      long previous = nulls[first] ? 0 : times[first];
      for (int row = 0; row < size(); row++) {
        previous = nulls[row] ? previous : times[row];
        filled[row] = previous;
      }
      times = filled;
    }
    if (grid != null) {
      truncated = truncated.length < size() ? new long[size()] : truncated;
      grid.floor(times, truncated, size());
      times = truncated;
    }
  }

  private void excludeFailing(Expression.Evaluator test) {
    if (passing.length < size()) {
      passing = new int[size()];
    }
    int count = test.select(batch, passing);
    int next = 0;
    for (int row = 0; row < size(); row++) {
      if (next < count && passing[next] == row) {
        next++;
      } else {
        exclude(row);
      }
    }
  }

  private void excludeAll(boolean @Nullable [] rows) {
    for (int row = 0; rows != null && row < size(); row++) {
      excludedCount += rows[row] && !excluded[row] ? 1 : 0;
      excluded[row] |= rows[row];
    }
  }

  private void exclude(int row) {
    excludedCount += excluded[row] ? 0 : 1;
    excluded[row] = true;
  }

  private static long[] filled(int size, long time) {
    long[] times = new long[size];
    Arrays.fill(times, time);
    return times;
  }
}
