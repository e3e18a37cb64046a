package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Type;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/** The median, quantiles and other functions of a group's sorted values. */
public final class OrderStatistics {
  private OrderStatistics() {}

  /** Returns a function that keeps every value, and is NULL without any. */
  public static AggregateFunction of(
      Type argument, Type result, Function<SortedValues, Object> statistic) {
    return new AggregateFunction(
        result,
        () -> new SelectingAccumulator(argument, result, statistic),
        false,
        rolling(argument, statistic));
  }

  /** Returns the rolling form of a function of one argument. */
  public static RollingState.Factory rolling(
      Type argument, Function<SortedValues, Object> statistic) {
    return (rows, execution) -> new RankedRows(rows, argument, statistic, execution);
  }

  /** Returns the first value that has at least a fraction of the values at or before it. */
  public static Object discrete(SortedValues values, double fraction) {
    return values.get(Math.max(0, (int) Math.ceil(rank(fraction, values.size())) - 1));
  }

  /** Interpolates between the two nearest numbers. */
  public static double continuous(SortedValues values, double fraction) {
    return interpolate(values.size(), fraction, values::number);
  }

  /** Does the same for times or durations, to the nearest tick. */
  public static long continuousTicks(SortedValues values, double fraction) {
    double rank = rank(fraction, values.size() - 1);
    long low = (Long) values.get((int) rank);
    long high = (Long) values.get((int) Math.ceil(rank));
    BigDecimal start = BigDecimal.valueOf(low);
    BigDecimal part =
        BigDecimal.valueOf(high).subtract(start).multiply(BigDecimal.valueOf(rank % 1));
    return start.add(part.setScale(0, RoundingMode.HALF_UP)).longValue();
  }

  /** Returns the median of the distances from the median. */
  public static double medianDeviation(SortedValues values) {
    double median = continuous(values, 0.5);
    return interpolate(values.size(), 0.5, rank -> distance(values, median, rank));
  }

  /** The nearest values to a centre are neighbours, so this looks for where they start. */
  private static double distance(SortedValues values, double centre, int rank) {
    int low = 0;
    int high = values.size() - rank - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (centre - values.number(middle) > values.number(middle + rank + 1) - centre) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return Math.max(
        Math.abs(centre - values.number(low)), Math.abs(values.number(low + rank) - centre));
  }

  private static double interpolate(int size, double fraction, IntToDoubleFunction ranked) {
    double rank = rank(fraction, size - 1);
    int below = (int) rank;
    double low = ranked.applyAsDouble(below);
    return rank == below ? low : between(low, ranked.applyAsDouble(below + 1), rank - below);
  }

  /** A fraction such as 0.07 is not exact, but 100 times it must be 7. */
  private static double rank(double fraction, int count) {
    double rank = fraction * count;
    return Math.abs(rank - Math.rint(rank)) <= Math.ulp(rank) ? Math.rint(rank) : rank;
  }

  /** Returns the number that lies a share of the way from one to another. */
  static double between(double from, double to, double share) {
    if (share == 0 || share == 1) {
      return share == 0 ? from : to;
    }
    double way = to - from;
    return Double.isFinite(way) ? from + way * share : from * (1 - share) + to * share;
  }
}
