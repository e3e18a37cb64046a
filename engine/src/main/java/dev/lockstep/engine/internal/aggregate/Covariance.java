package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import java.util.Arrays;

/**
 * The statistics of pairs (y, x) in which neither is NULL. Like {@link Variance} it keeps distances
 * from the running means, never sums of squares.
 */
public final class Covariance extends ArrayAccumulator {
  private static final int COUNT = 0;
  private static final int MEAN_Y = 1;
  private static final int MEAN_X = 2;
  private static final int SQUARES_Y = 3;
  private static final int SQUARES_X = 4;
  private static final int PRODUCTS = 5;
  private static final int WIDTH = 6;

  private final int fewestPairs;
  private final Statistic statistic;
  private double[] state = {};

  /** A formula of one group's sums of squared, and of multiplied, distances from the means. */
  public interface Statistic {
    double of(double count, double squaresY, double squaresX, double products);
  }

  private Covariance(int fewestPairs, Statistic statistic) {
    this.fewestPairs = fewestPairs;
    this.statistic = statistic;
  }

  /** Returns a DOUBLE function of two numbers, which is NULL for a group with too few pairs. */
  public static AggregateFunction of(int fewestPairs, Statistic statistic) {
    return new AggregateFunction(Type.DOUBLE, () -> new Covariance(fewestPairs, statistic), true);
  }

  @Override
  public void ensureCapacity(int groups) {
    if (state.length / WIDTH < groups) {
      state = Arrays.copyOf(state, WIDTH * Accumulator.grownCapacity(state.length / WIDTH, groups));
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    Vector ys = rows.column(0);
    Vector xs = rows.column(1);
    for (int row = from; row < to; row++) {
      if (!ys.isNull(row) && !xs.isNull(row)) {
        append(WIDTH * groups[row], 1, Variance.valueAt(ys, row), Variance.valueAt(xs, row));
      }
    }
  }

  /** Adds some pairs as if they all lay at their means. */
  private void append(int at, double count, double meanY, double meanX) {
    double share = count / (state[at + COUNT] + count);
    double weight = state[at + COUNT] * share;
    double distanceY = meanY - state[at + MEAN_Y];
    double distanceX = meanX - state[at + MEAN_X];
    state[at + SQUARES_Y] += weight * distanceY * distanceY;
    state[at + SQUARES_X] += weight * distanceX * distanceX;
    state[at + PRODUCTS] += weight * distanceY * distanceX;
    state[at + MEAN_Y] += distanceY * share;
    state[at + MEAN_X] += distanceX * share;
    state[at + COUNT] += count;
  }

  @Override
  public void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    double[] others = ((Covariance) source).state;
    for (int i = 0; i < count; i++) {
      int at = WIDTH * groups[i];
      int other = WIDTH * sourceGroups[i];
      if (others[other + COUNT] > 0) {
        append(at, others[other + COUNT], others[other + MEAN_Y], others[other + MEAN_X]);
        for (int sum = SQUARES_Y; sum <= PRODUCTS; sum++) {
          state[at + sum] += others[other + sum];
        }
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
      if (state[at + COUNT] < fewestPairs) {
        output.addNull();
      } else {
        output.addDouble(
            statistic.of(
                state[at + COUNT],
                state[at + SQUARES_Y],
                state[at + SQUARES_X],
                state[at + PRODUCTS]));
      }
    }
    return output.build();
  }

  @Override
  public long bytes() {
    return (long) Double.BYTES * state.length;
  }
}
