package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;

/**
 * The product or the geometric mean. It keeps the power of two apart, so that nothing overflows or
 * vanishes on the way to a result that a DOUBLE can hold.
 */
public final class ScaledProduct extends DoubleStateAccumulator {
  private static final int FRACTION = 1;
  private static final int EXPONENT = 2;
  private static final int NOT_POSITIVE = 3;
  private static final int WIDTH = 4;

  private final boolean takesRoot;

  private ScaledProduct(boolean takesRoot) {
    super(WIDTH);
    this.takesRoot = takesRoot;
  }

  public static AggregateFunction product() {
    return new AggregateFunction(Type.DOUBLE, () -> new ScaledProduct(false), true);
  }

  /** Returns the geometric mean, which is NULL if any value is 0 or less. */
  public static AggregateFunction geometricMean() {
    return new AggregateFunction(Type.DOUBLE, () -> new ScaledProduct(true), true);
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    Vector column = rows.column(0);
    for (int row = from; row < to; row++) {
      if (!column.isNull(row)) {
        int at = WIDTH * groups[row];
        double value = valueAt(column, row);
        int exponent = Math.getExponent(value);
        multiply(at, Math.scalb(value, -exponent), exponent);
        state[at + COUNT]++;
        state[at + NOT_POSITIVE] += value <= 0 ? 1 : 0;
      }
    }
  }

  private void multiply(int at, double fraction, double exponent) {
    double product = state[at + COUNT] == 0 ? fraction : state[at + FRACTION] * fraction;
    int carry = Math.getExponent(product);
    state[at + FRACTION] = Math.scalb(product, -carry);
    state[at + EXPONENT] += exponent + carry;
  }

  @Override
  void mergeState(int at, double[] others, int other) {
    multiply(at, others[other + FRACTION], others[other + EXPONENT]);
    state[at + COUNT] += others[other + COUNT];
    state[at + NOT_POSITIVE] += others[other + NOT_POSITIVE];
  }

  @Override
  boolean isDefined(int at) {
    return !takesRoot || state[at + NOT_POSITIVE] == 0;
  }

  @Override
  double value(int at) {
    double count = takesRoot ? state[at + COUNT] : 1;
    double whole = Math.floor(state[at + EXPONENT] / count);
    double rest = state[at + EXPONENT] - whole * count;
    // A small rest joins the fraction exactly, so that the root of a perfect power is exact.
    double root =
        rest < Double.MAX_EXPONENT
            ? Math.pow(Math.scalb(state[at + FRACTION], (int) rest), 1 / count)
            : Math.pow(state[at + FRACTION], 1 / count) * Math.pow(2, rest / count);
    return Math.scalb(root, (int) whole);
  }
}
