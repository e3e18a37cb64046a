package dev.lockstep.testing.window;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Each statistic by its textbook formula, in 50 decimal digits where digits could be lost. */
final class NaiveStatistics {
  private static final MathContext DIGITS = new MathContext(50);

  /** A row whose arguments are not NULL. */
  record Point(long millis, double x, double y) {}

  /**
   * A call and its meaning.
   *
   * @param call with {@code %s} where DISTINCT may stand, unless it takes none
   * @param formula of at least one point, in time order
   */
  record Statistic(String call, Function<List<Point>, Double> formula) {
    boolean readsY() {
      return call.contains("p.y");
    }
  }

  static final List<Statistic> ALL =
      List.of(
          new Statistic("median(%sp.x)", points -> quantile(xs(points), 0.5)),
          new Statistic("quantile_cont(%sp.x, 0.3)", points -> quantile(xs(points), 0.3)),
          new Statistic(
              "quantile_disc(%sp.x, 0.7)",
              points -> sorted(xs(points))[(7 * points.size() + 9) / 10 - 1]),
          new Statistic("approx_quantile(%sp.x, 0.9)", points -> quantile(xs(points), 0.9)),
          new Statistic(
              "percentile(%sCAST(p.x AS DECIMAL(15, 2)), 25)",
              points -> quantile(xs(points), 0.25)),
          new Statistic("mad(%sp.x)", NaiveStatistics::mad),
          new Statistic(
              "var_samp(%sp.x)", points -> ratio(moment(points, 2, 0), points.size() - 1)),
          new Statistic("skewness(%sp.x)", NaiveStatistics::skewness),
          new Statistic("kurtosis(%sp.x)", NaiveStatistics::kurtosis),
          new Statistic("covar_pop(%sp.y, p.x)", points -> moment(points, 1, 1) / points.size()),
          new Statistic(
              "corr(%sp.y, p.x)",
              points ->
                  ratio(
                      moment(points, 1, 1),
                      Math.sqrt(moment(points, 2, 0) * moment(points, 0, 2)))),
          new Statistic(
              "regr_slope(%sp.y, p.x)",
              points -> ratio(moment(points, 1, 1), moment(points, 2, 0))),
          new Statistic("regr_avgx(%sp.y, p.x)", points -> mean(points, Point::x).doubleValue()),
          new Statistic(
              "ksum(%sp.x)", points -> sum(points, point -> exact(point.x)).doubleValue()),
          new Statistic(
              "geomean(%sp.x)",
              points -> Math.exp(mean(points, point -> Math.log(point.x)).doubleValue())),
          new Statistic(
              "product(%sp.x / 1e6)",
              points -> points.stream().map(point -> point.x / 1e6).reduce(1.0, (a, b) -> a * b)),
          new Statistic("weighted_avg(%sp.x, p.y)", NaiveStatistics::weighted),
          new Statistic("vwap(%sp.x, p.y)", points -> weighted(positive(points))),
          new Statistic("twap(p.x, p.ts)", NaiveStatistics::twap),
          new Statistic("ema(p.x, 0.25)", points -> ema(points, Point::x, millis -> 0.25)),
          new Statistic(
              "ema(p.x, 3s)",
              points -> ema(points, Point::x, millis -> 1 - Math.exp(-millis / 3000))),
          new Statistic("ema(p.x, 'period', 4, p.y)", points -> weightedEma(positive(points))));

  private NaiveStatistics() {}

  private static double[] xs(List<Point> points) {
    return points.stream().mapToDouble(Point::x).toArray();
  }

  private static double[] sorted(double[] values) {
    return Arrays.stream(values).sorted().toArray();
  }

  private static double quantile(double[] values, double fraction) {
    double[] sorted = sorted(values);
    double rank = fraction * (sorted.length - 1);
    return sorted[(int) rank] + (sorted[(int) Math.ceil(rank)] - sorted[(int) rank]) * (rank % 1);
  }

  private static double mad(List<Point> points) {
    double median = quantile(xs(points), 0.5);
    return quantile(Arrays.stream(xs(points)).map(x -> Math.abs(x - median)).toArray(), 0.5);
  }

  private static BigDecimal exact(double value) {
    return new BigDecimal(value);
  }

  private static BigDecimal sum(List<Point> points, Function<Point, BigDecimal> term) {
    return points.stream().map(term).reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private static BigDecimal mean(List<Point> points, ToDoubleFunction<Point> value) {
    return sum(points, point -> exact(value.applyAsDouble(point)))
        .divide(exact(points.size()), DIGITS);
  }

  /** Returns the sum of the products of powers of the distances from the means. */
  private static double moment(List<Point> points, int powerOfX, int powerOfY) {
    BigDecimal meanX = mean(points, Point::x);
    BigDecimal meanY = mean(points, Point::y);
    return points.stream()
        .mapToDouble(
            point ->
                Math.pow(exact(point.x).subtract(meanX).doubleValue(), powerOfX)
                    * Math.pow(exact(point.y).subtract(meanY).doubleValue(), powerOfY))
        .sum();
  }

  private static Double ratio(double dividend, double divisor) {
    return divisor == 0 ? null : dividend / divisor;
  }

  private static Double skewness(List<Point> points) {
    double n = points.size();
    return n < 3
        ? null
        : ratio(
            n * moment(points, 3, 0),
            (n - 1) * (n - 2) * Math.pow(moment(points, 2, 0) / (n - 1), 1.5));
  }

  private static Double kurtosis(List<Point> points) {
    double n = points.size();
    double variance = moment(points, 2, 0) / (n - 1);
    return n < 4 || variance == 0
        ? null
        : n * (n + 1) * moment(points, 4, 0) / ((n - 1) * (n - 2) * (n - 3) * variance * variance)
            - 3 * (n - 1) * (n - 1) / ((n - 2) * (n - 3));
  }

  private static List<Point> positive(List<Point> points) {
    return points.stream().filter(point -> point.y > 0).toList();
  }

  private static Double weighted(List<Point> points) {
    return ratio(
        sum(points, point -> exact(point.x * point.y)).doubleValue(),
        sum(points, point -> exact(point.y)).doubleValue());
  }

  private static Double twap(List<Point> points) {
    double area = 0;
    for (int i = 1; i < points.size(); i++) {
      area += points.get(i - 1).x * (points.get(i).millis - points.get(i - 1).millis);
    }
    return points.size() == 1
        ? points.get(0).x
        : area / (points.get(points.size() - 1).millis - points.get(0).millis);
  }

  private static double ema(
      List<Point> points, ToDoubleFunction<Point> value, DoubleUnaryOperator alpha) {
    double average = value.applyAsDouble(points.get(0));
    for (int i = 1; i < points.size(); i++) {
      double share = alpha.applyAsDouble(points.get(i).millis - points.get(i - 1).millis);
      average = share * value.applyAsDouble(points.get(i)) + (1 - share) * average;
    }
    return average;
  }

  private static Double weightedEma(List<Point> points) {
    return points.isEmpty()
        ? null
        : ema(points, point -> point.x * point.y, millis -> 0.4)
            / ema(points, Point::y, millis -> 0.4);
  }
}
