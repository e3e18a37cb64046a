package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;

/**
 * TWAP: the mean of values that each hold until the next one. The arguments are the value and its
 * time, which ascends. Values that all have one time give their plain mean.
 */
public final class StepAverage extends DoubleStateAccumulator {
  private static final int FIRST_TIME = 1;
  private static final int LAST_TIME = 3;
  private static final int LAST_VALUE = 5;
  private static final int MEAN = 6;
  private static final int WIDTH = 7;

  private StepAverage() {
    super(WIDTH);
  }

  public static AggregateFunction function() {
    return new AggregateFunction(Type.DOUBLE, StepAverage::new, true);
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    Vector values = rows.column(0);
    LongVector times = (LongVector) rows.column(1);
    for (int row = from; row < to; row++) {
      if (!values.isNull(row) && !times.isNull(row)) {
        int at = WIDTH * groups[row];
        long time = times.values()[row];
        double value = valueAt(values, row);
        if (state[at + COUNT] == 0) {
          putTime(at + FIRST_TIME, time);
          putTime(at + LAST_TIME, time);
        }
        append(at, 1, value, time, time, value);
      }
    }
  }

  @Override
  void mergeState(int at, double[] others, int other) {
    append(
        at,
        others[other + COUNT],
        others[other + MEAN],
        timeAt(others, other + FIRST_TIME),
        timeAt(others, other + LAST_TIME),
        others[other + LAST_VALUE]);
  }

  private void append(int at, double count, double mean, long first, long last, double lastValue) {
    double span = elapsed(timeAt(state, at + FIRST_TIME), timeAt(state, at + LAST_TIME));
    double gap = elapsed(timeAt(state, at + LAST_TIME), first);
    double laterSpan = elapsed(first, last);
    if (span + gap + laterSpan == 0) {
      state[at + MEAN] = blend(state[at + MEAN], state[at + COUNT], mean, count);
    } else {
      double held = blend(state[at + MEAN], span, state[at + LAST_VALUE], gap);
      state[at + MEAN] = blend(held, span + gap, mean, laterSpan);
    }
    state[at + COUNT] += count;
    state[at + LAST_VALUE] = lastValue;
    putTime(at + LAST_TIME, last);
  }

  /** A value without weight has no effect, not even on the rounding. */
  private static double blend(
      double first, double firstWeight, double second, double secondWeight) {
    if (firstWeight == 0 || secondWeight == 0) {
      return secondWeight == 0 ? first : second;
    }
    return OrderStatistics.between(first, second, secondWeight / (firstWeight + secondWeight));
  }

  @Override
  boolean isDefined(int at) {
    return true;
  }

  @Override
  double value(int at) {
    return state[at + MEAN];
  }
}
