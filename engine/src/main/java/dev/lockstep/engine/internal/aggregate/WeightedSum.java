package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;

/**
 * The sum of values times their weights, or that over the sum of the weights. Each sum carries its
 * rounding error along, so the mean of equal values is that value.
 */
public final class WeightedSum extends DoubleStateAccumulator {
  private static final int PRODUCTS = 1;
  private static final int WEIGHTS = 3;

  /** How far after a sum its error is kept. */
  private static final int ERROR = 1;

  private static final int WIDTH = 5;

  private final Kind kind;

  /** Which function it is. */
  public enum Kind {
    /** The sum of one argument. */
    SUM,
    /** The mean of the first argument, weighted by the second. */
    MEAN,
    /** The same without the rows whose weight is 0 or less. */
    MEAN_OF_POSITIVE_WEIGHTS
  }

  private WeightedSum(Kind kind) {
    super(WIDTH);
    this.kind = kind;
  }

  public static AggregateFunction of(Kind kind) {
    return new AggregateFunction(Type.DOUBLE, () -> new WeightedSum(kind), true);
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    Vector values = rows.column(0);
    Vector weights = rows.column(rows.width() - 1);
    for (int row = from; row < to; row++) {
      if (values.isNull(row) || weights.isNull(row)) {
        continue;
      }
      double weight = kind == Kind.SUM ? 1 : valueAt(weights, row);
      if (weight > 0 || kind != Kind.MEAN_OF_POSITIVE_WEIGHTS) {
        int at = WIDTH * groups[row];
        double value = valueAt(values, row);
        double product = value * weight;
        state[at + COUNT]++;
        addTo(at + PRODUCTS, product, Math.fma(value, weight, -product));
        addTo(at + WEIGHTS, weight, 0);
      }
    }
  }

  private void addTo(int sum, double value, double error) {
    double total = state[sum] + value;
    double added = total - state[sum];
    state[sum + ERROR] += (state[sum] - (total - added)) + (value - added) + error;
    state[sum] = total;
  }

  @Override
  void mergeState(int at, double[] others, int other) {
    state[at + COUNT] += others[other + COUNT];
    addTo(at + PRODUCTS, others[other + PRODUCTS], others[other + PRODUCTS + ERROR]);
    addTo(at + WEIGHTS, others[other + WEIGHTS], others[other + WEIGHTS + ERROR]);
  }

  /** The error of an infinite sum is NaN. */
  private double total(int sum) {
    return Double.isFinite(state[sum]) ? state[sum] + state[sum + ERROR] : state[sum];
  }

  @Override
  boolean isDefined(int at) {
    return total(at + WEIGHTS) != 0;
  }

  @Override
  double value(int at) {
    if (kind == Kind.SUM) {
      return total(at + PRODUCTS);
    }
    double mean = total(at + PRODUCTS) / total(at + WEIGHTS);
    double rest =
        Math.fma(-mean, state[at + WEIGHTS], state[at + PRODUCTS])
            + state[at + PRODUCTS + ERROR]
            - mean * state[at + WEIGHTS + ERROR];
    return Double.isFinite(rest) ? mean + rest / total(at + WEIGHTS) : mean;
  }
}
