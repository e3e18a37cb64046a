package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;

/**
 * Skewness and kurtosis, from the sums of the second, third and fourth powers of the distances from
 * the running mean. Both are NULL for values that are all the same.
 */
public final class HigherMoments extends DoubleStateAccumulator {
  private static final int MEAN = 1;
  private static final int SQUARES = 2;
  private static final int CUBES = 3;
  private static final int FOURTHS = 4;
  private static final int WIDTH = 5;

  private final int fewestValues;
  private final Statistic statistic;

  /** A formula of the skewness and the excess kurtosis of a group as a population. */
  public interface Statistic {
    double of(double count, double skewness, double kurtosis);
  }

  private HigherMoments(int fewestValues, Statistic statistic) {
    super(WIDTH);
    this.fewestValues = fewestValues;
    this.statistic = statistic;
  }

  public static AggregateFunction of(int fewestValues, Statistic statistic) {
    return new AggregateFunction(
        Type.DOUBLE, () -> new HigherMoments(fewestValues, statistic), true);
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    Vector column = rows.column(0);
    for (int row = from; row < to; row++) {
      if (!column.isNull(row)) {
        append(WIDTH * groups[row], 1, valueAt(column, row), 0, 0, 0);
      }
    }
  }

  @Override
  void mergeState(int at, double[] others, int other) {
    append(
        at,
        others[other + COUNT],
        others[other + MEAN],
        others[other + SQUARES],
        others[other + CUBES],
        others[other + FOURTHS]);
  }

  /** Moves the sums of both parts to their common mean, by the binomial theorem. */
  private void append(
      int at, double count, double mean, double squares, double cubes, double fourths) {
    double total = state[at + COUNT] + count;
    double distance = mean - state[at + MEAN];
    double ownShift = -distance * (count / total);
    double shift = distance * (state[at + COUNT] / total);
    if (state[at + COUNT] > 0) {
      state[at + FOURTHS] +=
          fourths
              + moreFourths(ownShift, state[at + COUNT], state[at + SQUARES], state[at + CUBES])
              + moreFourths(shift, count, squares, cubes);
      state[at + CUBES] +=
          cubes
              + ownShift * (3 * state[at + SQUARES] + state[at + COUNT] * ownShift * ownShift)
              + shift * (3 * squares + count * shift * shift);
      state[at + SQUARES] +=
          squares + state[at + COUNT] * ownShift * ownShift + count * shift * shift;
    }
    state[at + MEAN] -= ownShift;
    state[at + COUNT] = total;
  }

  private static double moreFourths(double shift, double count, double squares, double cubes) {
    return shift * (4 * cubes + shift * (6 * squares + count * shift * shift));
  }

  @Override
  boolean isDefined(int at) {
    return state[at + COUNT] >= fewestValues && state[at + SQUARES] != 0;
  }

  @Override
  double value(int at) {
    double count = state[at + COUNT];
    double variance = state[at + SQUARES] / count;
    return statistic.of(
        count,
        state[at + CUBES] / count / variance / Math.sqrt(variance),
        state[at + FOURTHS] / count / variance / variance - 3);
  }
}
