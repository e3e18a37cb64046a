package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import java.util.function.DoubleUnaryOperator;

/**
 * The exponential moving average, which starts at the first value. With weights it is the average
 * of the products over that of the weights, and skips the rows whose weight is 0 or less.
 *
 * <p>The average after some rows is a linear function of the one before them, so two groups merge
 * in constant time, and a moving frame costs no more than for a sum.
 */
public final class ExponentialAverage extends DoubleStateAccumulator {
  private static final int FIRST_TIME = 1;
  private static final int LAST_TIME = 3;

  /** The share that the first row still has in the average. */
  private static final int REMAINING = 5;

  private static final int FIRST_VALUE = 6;
  private static final int FIRST_WEIGHT = 7;
  private static final int VALUE = 8;
  private static final int WEIGHT = 9;
  private static final int WIDTH = 10;

  /** The share that a new value gets, given the ticks since the last one. */
  private final DoubleUnaryOperator alpha;

  private final boolean weighted;
  private final boolean timed;

  private ExponentialAverage(DoubleUnaryOperator alpha, boolean weighted, boolean timed) {
    super(WIDTH);
    this.alpha = alpha;
    this.weighted = weighted;
    this.timed = timed;
  }

  /** Returns the function of a value and perhaps a weight, in which each row has one share. */
  public static AggregateFunction byRows(double alpha, boolean weighted) {
    return new AggregateFunction(
        Type.DOUBLE, () -> new ExponentialAverage(ticks -> alpha, weighted, false), true);
  }

  /** Returns the function that also takes an ascending time, and decays by 1 / e in some ticks. */
  public static AggregateFunction byTime(double decayTicks, boolean weighted) {
    DoubleUnaryOperator alpha = ticks -> -Math.expm1(-ticks / decayTicks);
    return new AggregateFunction(
        Type.DOUBLE, () -> new ExponentialAverage(alpha, weighted, true), true);
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    Vector values = rows.column(0);
    Vector weights = weighted ? rows.column(1) : values;
    Vector times = timed ? rows.column(rows.width() - 1) : values;
    for (int row = from; row < to; row++) {
      if (values.isNull(row) || weights.isNull(row) || times.isNull(row)) {
        continue;
      }
      double weight = weighted ? valueAt(weights, row) : 1;
      if (weight > 0) {
        long time = timed ? ((LongVector) times).values()[row] : 0;
        append(WIDTH * groups[row], valueAt(values, row) * weight, weight, time);
      }
    }
  }

  private void append(int at, double value, double weight, long time) {
    if (state[at + COUNT]++ == 0) {
      putTime(at + FIRST_TIME, time);
      state[at + REMAINING] = 1;
      state[at + FIRST_VALUE] = value;
      state[at + FIRST_WEIGHT] = weight;
      state[at + VALUE] = value;
      state[at + WEIGHT] = weight;
    } else {
      double share = alpha.applyAsDouble(elapsed(timeAt(state, at + LAST_TIME), time));
      state[at + REMAINING] *= 1 - share;
      state[at + VALUE] = OrderStatistics.between(state[at + VALUE], value, share);
      state[at + WEIGHT] = OrderStatistics.between(state[at + WEIGHT], weight, share);
    }
    putTime(at + LAST_TIME, time);
  }

  /** The later group started from its own first row, where it should have from this average. */
  @Override
  void mergeState(int at, double[] others, int other) {
    double gap = elapsed(timeAt(state, at + LAST_TIME), timeAt(others, other + FIRST_TIME));
    double kept = (1 - alpha.applyAsDouble(gap)) * others[other + REMAINING];
    state[at + VALUE] =
        corrected(others[other + VALUE], kept, state[at + VALUE], others[other + FIRST_VALUE]);
    state[at + WEIGHT] =
        corrected(others[other + WEIGHT], kept, state[at + WEIGHT], others[other + FIRST_WEIGHT]);
    state[at + REMAINING] *= kept;
    state[at + COUNT] += others[other + COUNT];
    putTime(at + LAST_TIME, timeAt(others, other + LAST_TIME));
  }

  private static double corrected(double later, double kept, double earlier, double laterStart) {
    if (kept == 0) {
      return later;
    }
    return Double.isFinite(later) ? later + kept * (earlier - laterStart) : later + earlier;
  }

  @Override
  boolean isDefined(int at) {
    return true;
  }

  @Override
  double value(int at) {
    return state[at + VALUE] / state[at + WEIGHT];
  }
}
