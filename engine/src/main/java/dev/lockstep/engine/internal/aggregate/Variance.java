package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import java.util.Arrays;
import java.util.Objects;

/**
 * Variance and standard deviation. It keeps the squared distances from the running mean, which,
 * unlike a sum of squares, stay accurate for values that are large and close together.
 */
final class Variance extends ArrayAccumulator {
  private static final int COUNT = 0;
  private static final int MEAN = 1;
  private static final int SQUARES = 2;
  private static final int WIDTH = 3;

  private final int fewestValues;
  private final Statistic statistic;
  private double[] state = {};

  /** A formula of one group's mean and sum of squared distances from it. */
  interface Statistic {
    double of(double count, double mean, double squares);
  }

  Variance(int fewestValues, Statistic statistic) {
    this.fewestValues = fewestValues;
    this.statistic = statistic;
  }

  @Override
  public void ensureCapacity(int groups) {
    if (state.length / WIDTH < groups) {
      state = Arrays.copyOf(state, WIDTH * Accumulator.grownCapacity(state.length / WIDTH, groups));
    }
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

  static double valueAt(Vector column, int row) {
    if (column instanceof DoubleVector doubles) {
      return doubles.values()[row];
    }
    return column instanceof LongVector longs
        ? (double) longs.values()[row]
        : ((Number) Objects.requireNonNull(column.get(row))).doubleValue();
  }

  @Override
  public void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    double[] others = ((Variance) source).state;
    for (int i = 0; i < count; i++) {
      int at = WIDTH * groups[i];
      int other = WIDTH * sourceGroups[i];
      if (others[other + COUNT] > 0) {
        double share = others[other + COUNT] / (state[at + COUNT] + others[other + COUNT]);
        double distance = others[other + MEAN] - state[at + MEAN];
        state[at + SQUARES] +=
            others[other + SQUARES] + state[at + COUNT] * share * distance * distance;
        state[at + MEAN] += distance * share;
        state[at + COUNT] += others[other + COUNT];
      }
    }
  }

  @Override
  public void reset(int from, int to) {
    Arrays.fill(state, WIDTH * from, WIDTH * to, 0);
  }

  @Override
  public Vector results(int[] groups, int count) {
    VectorBuilder output = new VectorBuilder(Type.DOUBLE, count);
    for (int i = 0; i < count; i++) {
      int at = WIDTH * groups[i];
      if (state[at + COUNT] >= fewestValues) {
        output.addDouble(statistic.of(state[at + COUNT], state[at + MEAN], state[at + SQUARES]));
      } else {
        output.addNull();
      }
    }
    return output.build();
  }

  @Override
  public long bytes() {
    return (long) Double.BYTES * state.length;
  }
}
