package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.Covariance;
import dev.lockstep.engine.internal.aggregate.Covariance.Pairs;
import dev.lockstep.engine.internal.aggregate.ExponentialAverage;
import dev.lockstep.engine.internal.aggregate.HigherMoments;
import dev.lockstep.engine.internal.aggregate.OrderStatistics;
import dev.lockstep.engine.internal.aggregate.ScaledProduct;
import dev.lockstep.engine.internal.aggregate.SortedValues;
import dev.lockstep.engine.internal.aggregate.StandardAggregates;
import dev.lockstep.engine.internal.aggregate.StepAverage;
import dev.lockstep.engine.internal.aggregate.SumResult;
import dev.lockstep.engine.internal.aggregate.WeightedSum;
import dev.lockstep.engine.internal.function.QuantileEstimate;
import dev.lockstep.engine.internal.function.VectorNumbers;
import dev.lockstep.engine.internal.function.WeightedQuantile;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.internal.function.AggregateDefinition.Builder;
import dev.lockstep.rel.internal.function.AggregateDefinition.Role;
import dev.lockstep.rel.internal.type.RuntimeValues;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Util;

/** The statistics that Calcite lacks. */
public final class StatisticDefinitions {
  static final List<AggregateDefinition> ALL = new ArrayList<>();

  /** The first constant of a quantile is 1 if the others were written as an array. */
  public static final AggregateDefinition QUANTILE_CONT =
      define(
              "QUANTILE_CONT(x, fraction)",
              "The value at rank `fraction * (n - 1)`, linear between ranks: a `DOUBLE`, a time or an interval. An array of fractions gives an array.")
          .values(OperandKind.CONTINUOUS)
          .then(AggregateArguments::fractions)
          .gives(binding -> perFraction(binding, interpolated(binding)))
          .runs(call -> quantiles(call, continuous(call.argument(0))));

  public static final AggregateDefinition QUANTILE_DISC =
      define(
              "QUANTILE_DISC | QUANTILE(x, fraction)",
              "The first value, of any type, with at least that fraction of the values at or before it.")
          .values(OperandKind.COMPARABLE)
          .then(AggregateArguments::fractions)
          .gives(binding -> perFraction(binding, binding.getOperandType(0)))
          .runs(call -> quantiles(call, OrderStatistics::discrete));

  public static final AggregateDefinition APPROX_QUANTILE =
      define(
              "APPROX_QUANTILE | APPROX_PERCENTILE(x, fraction [, digits])",
              "`QUANTILE_CONT` of the finite numbers, in bounded memory: beyond 1,024 values it is an estimate from a t-digest. In `questdb` it estimates `QUANTILE_DISC`, and in `iotdb` it has the type of `x`. `digits` changes nothing.")
          .then(arguments -> arguments.fraction().estimate())
          .gives(StatisticDefinitions::estimateType)
          .runs(call -> QuantileEstimate.of(call.number(0), call.count(1) == 1, call.result()));

  public static final AggregateDefinition WEIGHTED_QUANTILE =
      define(
              "WEIGHTED_QUANTILE(x, weight, fraction)",
              "`QUANTILE_CONT`, with each `x` counted a whole number of times. `APPROX_PERCENTILE(x, weight, fraction)` is the same.")
          .values(OperandKind.NUMBER, OperandKind.WHOLE_NUMBER)
          .then(arguments -> arguments.fraction().estimate())
          .gives(StatisticDefinitions::estimateType)
          .runs(call -> WeightedQuantile.of(call.number(0), call.arguments(), call.result()));

  /**
   * Its constants are a share or a time in nanoseconds, whether it is a time, and if it has
   * weights.
   */
  public static final AggregateDefinition EMA =
      define(
              "EMA(x, decay [, k [, weight]])",
              "The exponential moving average after the last row, started at the first value. `decay` is explained below.")
          .inQuery(AggregateArguments::decay)
          .runs(StatisticDefinitions::exponentialAverage);

  static {
    defineOrderStatistics();
    defineMoments();
    defineRegression();
    defineMeans();
  }

  private StatisticDefinitions() {}

  private static RelDataType estimateType(SqlOperatorBinding call) {
    List<Number> options = ((BoundAggregate) call.getOperator()).options();
    boolean ownType = options.size() > 1 && options.get(1).intValue() == 2;
    return Objects.requireNonNull(
        (ownType ? ReturnTypes.ARG0_FORCE_NULLABLE : ReturnTypes.DOUBLE_FORCE_NULLABLE)
            .inferReturnType(call));
  }

  /** The value at a fraction of some values. */
  private interface Quantile {
    Object of(SortedValues values, double fraction);
  }

  private static void defineOrderStatistics() {
    define(
            "MEDIAN(x)",
            "`QUANTILE_CONT(x, 0.5)`; of a type with nothing between its values, the lower middle one.")
        .values(OperandKind.COMPARABLE)
        .gives(binding -> nullable(binding, interpolated(binding)))
        .runs(
            call -> {
              Quantile quantile = continuous(call.argument(0));
              return OrderStatistics.of(
                  call.argument(0), call.result(), values -> quantile.of(values, 0.5));
            });
    define("MAD(x)", "The median distance from the median.")
        .runs(
            call ->
                OrderStatistics.of(
                    call.argument(0), Type.DOUBLE, OrderStatistics::medianDeviation));
    define("APPROX_MEDIAN(x [, digits])", "`APPROX_QUANTILE(x, 0.5)`.")
        .then(AggregateArguments::estimate)
        .runs(call -> QuantileEstimate.of(0.5, call.count(0) == 1, Type.DOUBLE));
    define(
            "PERCENTILE(x, percent [, ...])",
            "`QUANTILE_CONT` of numbers at `percent / 100`. Up to 10 percents give a list, as text.")
        .then(arguments -> arguments.percents(10))
        .gives(
            binding ->
                nullable(
                    binding,
                    binding
                        .getTypeFactory()
                        .createSqlType(
                            constants(binding).size() > 1
                                ? SqlTypeName.VARCHAR
                                : SqlTypeName.DOUBLE)))
        .runs(StatisticDefinitions::percentiles);
    define(
            "APERCENTILE(x, percent [, 'default' | 't-digest'])",
            "`APPROX_QUANTILE` at `percent / 100`, under either name.")
        .then(arguments -> arguments.percents(1).optionalWord("default", "t-digest"))
        .runs(call -> QuantileEstimate.of(call.number(0) / 100, false, Type.DOUBLE));
  }

  private static void defineMoments() {
    define(
            "SKEWNESS | SKEWNESS_SAMP(x)",
            "The skewness of a sample of at least 3 values that differ.")
        .runs(
            call ->
                HigherMoments.of(
                    3, (n, skewness, kurtosis) -> skewness * Math.sqrt(n * (n - 1)) / (n - 2)));
    define("SKEWNESS_POP(x)", "The skewness of a population.")
        .runs(call -> HigherMoments.of(1, (n, skewness, kurtosis) -> skewness));
    define(
            "KURTOSIS | KURTOSIS_SAMP(x)",
            "The excess kurtosis of a sample of at least 4 values that differ.")
        .runs(
            call ->
                HigherMoments.of(
                    4,
                    (n, skewness, kurtosis) ->
                        (n - 1) * ((n + 1) * kurtosis + 6) / ((n - 2) * (n - 3))));
    define("KURTOSIS_POP(x)", "The excess kurtosis of a population.")
        .runs(call -> HigherMoments.of(1, (n, skewness, kurtosis) -> kurtosis));
  }

  private static void defineRegression() {
    Predicate<Pairs> always = pairs -> true;
    Predicate<Pairs> xVaries = pairs -> pairs.squaresX() != 0;
    ofPairs(
        "CORR",
        "Pearson's correlation; NULL if either is constant.",
        xVaries.and(pairs -> pairs.squaresY() != 0),
        Pairs::correlation);
    ofPairs(
        "REGR_SLOPE",
        "The slope of the least-squares line; NULL if `x` is constant.",
        xVaries,
        Pairs::slope);
    ofPairs(
        "REGR_INTERCEPT",
        "The line's value where `x` is 0.",
        xVaries,
        pairs -> pairs.meanY() - pairs.slope() * pairs.meanX());
    ofPairs(
        "REGR_R2",
        "The share of the variance of `y` that the line explains; 1 if `y` is constant.",
        xVaries,
        pairs -> pairs.squaresY() == 0 ? 1 : Math.pow(pairs.correlation(), 2));
    ofPairs("REGR_AVGX", "The mean of `x`.", always, Pairs::meanX);
    ofPairs("REGR_AVGY", "The mean of `y`.", always, Pairs::meanY);
    ofPairs(
        "REGR_SXY",
        "The sum of the products of the distances from the means.",
        always,
        Pairs::products);
  }

  private static void defineMeans() {
    define("COUNT_IF(condition)", "The number of rows in which the condition is true.")
        .values(OperandKind.BOOLEAN)
        .gives(ReturnTypes.BIGINT)
        .runs(call -> StandardAggregates.total(SumResult.SUM_OR_ZERO, Type.BIGINT, Type.BIGINT));
    define("EXTREME(x)", "The value furthest from zero; of two, the positive one.")
        .gives(ReturnTypes.ARG0_FORCE_NULLABLE)
        .runs(call -> StandardAggregates.furthestFromZero(call.result()));
    define(
            "KSUM | FSUM | NSUM(x)",
            "The sum as a `DOUBLE`, with its rounding errors carried along.")
        .runs(call -> WeightedSum.of(WeightedSum.Kind.SUM));
    define("PRODUCT(x)", "The product as a `DOUBLE`.").runs(call -> ScaledProduct.product());
    define("GEOMEAN | GEOMETRIC_MEAN(x)", "The geometric mean; NULL if a value is 0 or less.")
        .runs(call -> ScaledProduct.geometricMean());
    define("WEIGHTED_AVG | WAVG(x, weight)", "The weighted mean; NULL if the weights add up to 0.")
        .values(OperandKind.NUMBER, OperandKind.NUMBER)
        .runs(call -> WeightedSum.of(WeightedSum.Kind.MEAN));
    define("VWAP(price, size)", "The same without the rows whose size is 0 or less.")
        .values(OperandKind.NUMBER, OperandKind.NUMBER)
        .runs(call -> WeightedSum.of(WeightedSum.Kind.MEAN_OF_POSITIVE_WEIGHTS));
    define(
            "TWAP(x, time)",
            "The time-weighted mean of values that each hold until the next. Values that all have one time give their mean.")
        .values(OperandKind.NUMBER, OperandKind.TIMESTAMP)
        .then(AggregateArguments::inOrderOfLast)
        .runs(call -> StepAverage.function());
  }

  private static Builder define(String heading, String summary) {
    return new Builder(ALL, Role.AGGREGATE, heading, summary);
  }

  private static void ofPairs(
      String name, String summary, Predicate<Pairs> defined, ToDoubleFunction<Pairs> statistic) {
    define(name + "(y, x)", summary)
        .values(OperandKind.NUMBER, OperandKind.NUMBER)
        .runs(call -> Covariance.of(defined, statistic));
  }

  private static List<Number> constants(SqlOperatorBinding binding) {
    return ((BoundAggregate) binding.getOperator()).options();
  }

  /** Returns the type of what lies between two values, or their own type if nothing does. */
  private static RelDataType interpolated(SqlOperatorBinding binding) {
    RelDataTypeFactory types = binding.getTypeFactory();
    RelDataType argument = binding.getOperandType(0);
    if (SqlTypeUtil.isNumeric(argument)) {
      return types.createSqlType(SqlTypeName.DOUBLE);
    }
    return SqlTypeUtil.isInterval(argument)
        ? types.getTypeSystem().deriveAvgAggType(types, argument)
        : argument;
  }

  private static Quantile continuous(Type argument) {
    return switch (argument.kind()) {
      case TINYINT, SMALLINT, INTEGER, BIGINT, DECIMAL, REAL, DOUBLE -> OrderStatistics::continuous;
      case TIMESTAMP, TIME, DURATION -> OrderStatistics::continuousTicks;
      default -> OrderStatistics::discrete;
    };
  }

  private static RelDataType perFraction(SqlOperatorBinding binding, RelDataType one) {
    boolean array = !constants(binding).isEmpty() && constants(binding).get(0).intValue() == 1;
    return nullable(binding, array ? binding.getTypeFactory().createArrayType(one, -1) : one);
  }

  private static RelDataType nullable(SqlOperatorBinding binding, RelDataType type) {
    return binding.getTypeFactory().createTypeWithNullability(type, true);
  }

  private static AggregateFunction quantiles(AggregateSignature call, Quantile quantile) {
    List<Double> fractions = Util.skip(call.numbers());
    RelDataType element = call.call().getType().getComponentType();
    return OrderStatistics.of(
        call.argument(0),
        call.result(),
        values ->
            element == null
                ? quantile.of(values, fractions.get(0))
                : fractions.stream()
                    .map(
                        fraction ->
                            RuntimeValues.NESTED.toCalcite(
                                quantile.of(values, fraction), element, ZoneOffset.UTC))
                    .toList());
  }

  private static AggregateFunction percentiles(AggregateSignature call) {
    List<Double> fractions = call.numbers().stream().map(percent -> percent / 100).toList();
    return OrderStatistics.of(
        call.argument(0),
        call.result(),
        values ->
            fractions.size() == 1
                ? (Object) OrderStatistics.continuous(values, fractions.get(0))
                : fractions.stream()
                    .map(
                        fraction ->
                            VectorNumbers.withSixDecimals(
                                OrderStatistics.continuous(values, fraction)))
                    .collect(Collectors.joining(", ", "[", "]")));
  }

  private static AggregateFunction exponentialAverage(AggregateSignature call) {
    boolean weighted = call.count(2) == 1;
    if (call.count(1) == 0) {
      return ExponentialAverage.byRows(call.number(0), weighted);
    }
    long tick = Timestamps.nanosPerTick(Util.last(call.arguments()).precision());
    return ExponentialAverage.byTime(call.number(0) / (double) tick, weighted);
  }
}
