package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.Vector;
import java.util.Arrays;

/**
 * Sums doubles, carrying each addition's rounding error along. The result is as good as one
 * computed with twice the digits, so it hardly depends on how threads split the rows.
 */
final class DoubleSum implements Accumulator {
  private static final int SUM = 0;
  private static final int ERROR = 1;
  private static final int COUNT = 2;
  private static final int WIDTH = 3;

  private final SumResult total;

  /** A group's numbers lie side by side, so that a row touches one cache line. */
  private double[] state = {};

  DoubleSum(SumResult total) {
    this.total = total;
  }

  @Override
  public void ensureCapacity(int groups) {
    if (state.length / WIDTH < groups) {
      state = Arrays.copyOf(state, WIDTH * Accumulator.grownCapacity(state.length / WIDTH, groups));
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int group) {
    DoubleVector column = (DoubleVector) rows.column(0);
    double[] values = column.values();
    boolean[] nulls = column.nulls();
    int at = WIDTH * group;
    double sum = state[at + SUM];
    double error = 0;
    int count = 0;
    for (int row = from; row < to; row++) {
      if (nulls == null || !nulls[row]) {
        error += roundingError(sum, values[row]);
        sum += values[row];
        count++;
      }
    }
    state[at + SUM] = sum;
    state[at + ERROR] += error;
    state[at + COUNT] += count;
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    DoubleVector column = (DoubleVector) rows.column(0);
    double[] values = column.values();
    boolean[] nulls = column.nulls();
    double[] sums = state;
    for (int row = from; row < to; row++) {
      if (nulls == null || !nulls[row]) {
        int at = WIDTH * groups[row];
        double sum = sums[at + SUM];
        double value = values[row];
        sums[at + SUM] = sum + value;
        sums[at + ERROR] += roundingError(sum, value);
        sums[at + COUNT]++;
      }
    }
  }

  /** Returns exactly what {@code left + right} loses, by Knuth's two-sum. */
  private static double roundingError(double left, double right) {
    double sum = left + right;
    double rightPart = sum - left;
    return (left - (sum - rightPart)) + (right - rightPart);
  }

  @Override
  public void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    double[] others = ((DoubleSum) source).state;
    double[] sums = state;
    for (int i = 0; i < count; i++) {
      int at = WIDTH * groups[i];
      int other = WIDTH * sourceGroups[i];
      double sum = sums[at + SUM];
      double value = others[other + SUM];
      sums[at + SUM] = sum + value;
      sums[at + ERROR] += others[other + ERROR] + roundingError(sum, value);
      sums[at + COUNT] += others[other + COUNT];
    }
  }

  @Override
  public void reset(int from, int to) {
    Arrays.fill(state, WIDTH * from, WIDTH * to, 0);
  }

  @Override
  public Vector results(int[] groups, int count) {
    double[] values = new double[count];
    boolean[] nulls = null;
    for (int i = 0; i < count; i++) {
      int at = WIDTH * groups[i];
      if (state[at + COUNT] > 0) {
        double error = state[at + ERROR];
        // The error of an infinite sum is NaN.
        double sum = Double.isNaN(error) ? state[at + SUM] : state[at + SUM] + error;
        values[i] = total == SumResult.MEAN ? sum / state[at + COUNT] : sum;
      } else if (total != SumResult.SUM_OR_ZERO) {
        nulls = nulls == null ? new boolean[count] : nulls;
        nulls[i] = true;
      }
    }
    return new DoubleVector(values, nulls, count);
  }

  @Override
  public long bytes() {
    return (long) Double.BYTES * state.length;
  }
}
