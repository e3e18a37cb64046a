package dev.lockstep.rules.internal.aggregate;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.function.BestRows;
import dev.lockstep.engine.internal.function.Changes;
import dev.lockstep.engine.internal.function.ChosenRow;
import dev.lockstep.engine.internal.function.DistinctEstimate;
import dev.lockstep.engine.internal.function.Histogram;
import dev.lockstep.engine.internal.function.InstantRate;
import dev.lockstep.engine.internal.function.LeastSquares;
import dev.lockstep.engine.internal.function.MostFrequent;
import dev.lockstep.engine.internal.function.PercentileAccumulator;
import dev.lockstep.engine.internal.function.RunningFunction;
import dev.lockstep.engine.internal.function.RunningSums;
import dev.lockstep.engine.internal.function.Spread;
import dev.lockstep.engine.internal.function.Streak;
import dev.lockstep.engine.internal.function.TimeWeightedAverage;
import dev.lockstep.engine.internal.window.RowFunctionOperator;
import dev.lockstep.rel.internal.function.BoundFunction;
import dev.lockstep.rel.internal.function.SeriesFunction;
import dev.lockstep.rel.internal.type.Types;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.jspecify.annotations.Nullable;

/** Pairs each {@link SeriesFunction} with its implementation in the engine. */
public final class SeriesFunctions {
  private final BoundFunction function;
  private final List<Type> arguments;

  private SeriesFunctions(AggregateCall call, RelNode input) {
    List<Type> columns = Types.ofFields(input.getRowType());
    this.function = (BoundFunction) call.getAggregation();
    this.arguments = call.getArgList().stream().map(columns::get).toList();
  }

  /** Returns the engine's form of an aggregate, or null if it is no time-series function. */
  static @Nullable AggregateFunction aggregate(AggregateCall call, RelNode input) {
    return call.getAggregation() instanceof BoundFunction
        ? new SeriesFunctions(call, input).aggregate()
        : null;
  }

  private @Nullable AggregateFunction aggregate() {
    Type first = arguments.get(0);
    return switch (function.function()) {
      case APERCENTILE -> PercentileAccumulator.approximate(number(0));
      case PERCENTILE -> PercentileAccumulator.exact(numbers());
      case ELAPSED -> Spread.elapsed(first, number(0));
      case HYPERLOGLOG -> DistinctEstimate.function();
      case IRATE -> InstantRate.of(arguments.get(1));
      case LEASTSQUARES -> LeastSquares.of(number(0), number(1));
      case SPREAD -> Spread.of(first);
      case TWA -> TimeWeightedAverage.function();
      case FIRST -> byTime(ChosenRow.Choice.LOWEST, true);
      case LAST -> byTime(ChosenRow.Choice.LATEST, true);
      case FIRST_ROW -> byTime(ChosenRow.Choice.LOWEST, false);
      case LAST_ROW -> byTime(ChosenRow.Choice.LATEST, false);
      case BESIDE_MIN -> ChosenRow.of(ChosenRow.Choice.LOWEST, arguments, 1, 1);
      case BESIDE_MAX -> ChosenRow.of(ChosenRow.Choice.HIGHEST, arguments, 1, 1);
      case MODE -> MostFrequent.of(first);
      case TOP -> BestRows.of(BestRows.Order.HIGHEST, 0, count(0), 0);
      case BOTTOM -> BestRows.of(BestRows.Order.LOWEST, 0, count(0), 0);
      case SAMPLE -> BestRows.of(BestRows.Order.RANDOM, 0, count(0), 0);
      case TAIL -> BestRows.of(BestRows.Order.LATEST, count(2) > 1 ? 1 : -1, count(0), count(1));
      case HISTOGRAM -> {
        int bounds = function.options().size() - 2;
        yield Histogram.of(numbers().subList(0, bounds), count(bounds) == 1);
      }
      default -> null;
    };
  }

  public static RowFunctionOperator.Call rowByRow(AggregateCall call, RelNode input) {
    return new RowFunctionOperator.Call(
        new SeriesFunctions(call, input).rowByRow(), call.getArgList());
  }

  private RunningFunction rowByRow() {
    return switch (function.function()) {
      case CSUM -> RunningSums.cumulative(arguments.get(0));
      case MAVG -> RunningSums.movingAverage(count(0));
      case DIFF -> Changes.difference(arguments.get(0), count(0) % 2 == 1, count(0) >= 2);
      case DERIVATIVE -> Changes.derivative(number(0), count(1) == 1);
      case STATECOUNT -> Streak.count();
      case STATEDURATION -> Streak.duration(function.options().get(0).longValue());
      default -> throw new IllegalArgumentException(function + " does not run row by row");
    };
  }

  /** The time, if there is one, follows the function's own argument. */
  private AggregateFunction byTime(ChosenRow.Choice choice, boolean skipsNulls) {
    int own = function.form() == BoundFunction.Form.BESIDE ? 1 : 0;
    return ChosenRow.of(
        choice, arguments, skipsNulls ? own : -1, own + 1 < arguments.size() ? own + 1 : -1);
  }

  private List<Double> numbers() {
    return function.options().stream().map(Number::doubleValue).toList();
  }

  private double number(int option) {
    return function.options().get(option).doubleValue();
  }

  private int count(int option) {
    return function.options().get(option).intValue();
  }
}
