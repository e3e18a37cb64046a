package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Vector;

/**
 * Variance and standard deviation. It keeps the squared distances from the running mean, which,
 * unlike a sum of squares, stay accurate for values that are large and close together.
 */
final class Variance extends DoubleStateAccumulator {
  private static final int MEAN = 1;
  private static final int SQUARES = 2;
  private static final int WIDTH = 3;

  private final int fewestValues;
  private final Statistic statistic;

  /** A formula of one group's mean and sum of squared distances from it. */
  interface Statistic {
    double of(double count, double mean, double squares);
  }

  Variance(int fewestValues, Statistic statistic) {
    super(WIDTH);
    this.fewestValues = fewestValues;
    this.statistic = statistic;
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    Vector column = rows.column(0);
    for (int row = from; row < to; row++) {
      if (!column.isNull(row)) {
        double value = valueAt(column, row);
        int at = WIDTH * groups[row];
        double distance = value - state[at + MEAN];
        state[at + COUNT]++;
        state[at + MEAN] += distance / state[at + COUNT];
        state[at + SQUARES] += distance * (value - state[at + MEAN]);
      }
    }
  }

  @Override
  void mergeState(int at, double[] others, int other) {
    double share = others[other + COUNT] / (state[at + COUNT] + others[other + COUNT]);
    double distance = others[other + MEAN] - state[at + MEAN];
    state[at + SQUARES] +=
        others[other + SQUARES] + state[at + COUNT] * share * distance * distance;
    state[at + MEAN] += distance * share;
    state[at + COUNT] += others[other + COUNT];
  }

  @Override
  boolean isDefined(int at) {
    return state[at + COUNT] >= fewestValues;
  }

  @Override
  double value(int at) {
    return statistic.of(state[at + COUNT], state[at + MEAN], state[at + SQUARES]);
  }
}
