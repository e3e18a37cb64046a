package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/**
 * The statistics of pairs (y, x) in which neither is NULL. Like {@link Variance} it keeps distances
 * from the running means, never sums of squares.
 */
public final class Covariance extends DoubleStateAccumulator {
  private static final int MEAN_Y = 1;
  private static final int MEAN_X = 2;
  private static final int SQUARES_Y = 3;
  private static final int SQUARES_X = 4;
  private static final int PRODUCTS = 5;
  private static final int WIDTH = 6;

  private final Predicate<Pairs> defined;
  private final ToDoubleFunction<Pairs> statistic;
  private final Pairs pairs = new Pairs();

  /** One group that has pairs. The sums are of distances from the means. */
  public final class Pairs {
    private int at;

    public double count() {
      return state[at + COUNT];
    }

    public double meanY() {
      return state[at + MEAN_Y];
    }

    public double meanX() {
      return state[at + MEAN_X];
    }

    public double squaresY() {
      return state[at + SQUARES_Y];
    }

    public double squaresX() {
      return state[at + SQUARES_X];
    }

    public double products() {
      return state[at + PRODUCTS];
    }

    public double slope() {
      return products() / squaresX();
    }

    /** Rounding never takes it beyond -1 or 1. */
    public double correlation() {
      double both = squaresX() * squaresY();
      boolean inRange = both >= Double.MIN_NORMAL && both <= Double.MAX_VALUE;
      double spread = inRange ? Math.sqrt(both) : Math.sqrt(squaresX()) * Math.sqrt(squaresY());
      return Math.max(-1, Math.min(1, products() / spread));
    }
  }

  private Covariance(Predicate<Pairs> defined, ToDoubleFunction<Pairs> statistic) {
    super(WIDTH);
    this.defined = defined;
    this.statistic = statistic;
  }

  /** Returns a DOUBLE function of two numbers, which is NULL where it is not defined. */
  public static AggregateFunction of(Predicate<Pairs> defined, ToDoubleFunction<Pairs> statistic) {
    return new AggregateFunction(Type.DOUBLE, () -> new Covariance(defined, statistic), true);
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    Vector ys = rows.column(0);
    Vector xs = rows.column(1);
    for (int row = from; row < to; row++) {
      if (!ys.isNull(row) && !xs.isNull(row)) {
        append(WIDTH * groups[row], 1, valueAt(ys, row), valueAt(xs, row));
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
  void mergeState(int at, double[] others, int other) {
    append(at, others[other + COUNT], others[other + MEAN_Y], others[other + MEAN_X]);
    for (int sum = SQUARES_Y; sum <= PRODUCTS; sum++) {
      state[at + sum] += others[other + sum];
    }
  }

  @Override
  boolean isDefined(int at) {
    pairs.at = at;
    return defined.test(pairs);
  }

  @Override
  double value(int at) {
    pairs.at = at;
    return statistic.applyAsDouble(pairs);
  }
}
