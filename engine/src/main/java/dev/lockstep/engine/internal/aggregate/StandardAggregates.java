package dev.lockstep.engine.internal.aggregate;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import java.math.BigDecimal;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;

/** The aggregate functions of standard SQL. They skip NULL arguments. */
public final class StandardAggregates {
  private StandardAggregates() {}

  /** Counts the rows in which none of any number of arguments is NULL. */
  public static AggregateFunction count() {
    return new AggregateFunction(Type.BIGINT, Count::new, true);
  }

  /** Returns a sum, whose result is DOUBLE or is stored like the argument. */
  public static AggregateFunction sum(Type argument, Type result) {
    return total(SumResult.SUM, argument, result);
  }

  /** Returns a mean, whose result is DOUBLE or is stored like the argument. */
  public static AggregateFunction avg(Type argument, Type result) {
    return total(SumResult.MEAN, argument, result);
  }

  public static AggregateFunction total(SumResult total, Type argument, Type result) {
    Supplier<Accumulator> accumulators =
        switch (argument.storage()) {
          case LONG -> () -> new LongSum(total, result);
          case DOUBLE -> () -> new DoubleSum(total);
          case OBJECT -> () -> new DecimalSum(total, argument, result);
          case TEXT -> throw new IllegalArgumentException("text cannot be summed");
        };
    return new AggregateFunction(result, accumulators, true);
  }

  public static AggregateFunction min(Type type) {
    return extreme(type, false);
  }

  public static AggregateFunction max(Type type) {
    return extreme(type, true);
  }

  private static AggregateFunction extreme(Type type, boolean max) {
    if (type.storage() == Type.Storage.DOUBLE) {
      return new AggregateFunction(type, () -> new DoubleExtreme(max), true);
    }
    if (type.storage() == Type.Storage.LONG) {
      return new AggregateFunction(type, () -> new LongExtreme(max), true);
    }
    BinaryOperator<Object> better =
        (earlier, later) -> (Values.compare(earlier, later, type) < 0) == max ? later : earlier;
    return type.kind() == Type.Kind.DECIMAL
        ? new AggregateFunction(type, () -> new DecimalExtreme(type, max, better), true)
        : reduce(type, better);
  }

  /** Returns the number of the greatest size; of two, the positive one. */
  public static AggregateFunction furthestFromZero(Type type) {
    return reduce(
        type,
        (earlier, later) -> {
          Object high = Values.compare(earlier, later, type) >= 0 ? earlier : later;
          Object low = Values.compare(earlier, later, type) >= 0 ? later : earlier;
          return sumIsNegative(low, high) ? low : high;
        });
  }

  private static boolean sumIsNegative(Object left, Object right) {
    if (left instanceof BigDecimal decimal) {
      return decimal.add((BigDecimal) right).signum() < 0;
    }
    return left instanceof Long whole
        ? LongMath.saturatedAdd(whole, (Long) right) < 0
        : (Double) left + (Double) right < 0;
  }

  /** Returns the first value that is not NULL. */
  public static AggregateFunction anyValue(Type type) {
    return reduce(type, ReducingAccumulator.FIRST);
  }

  /** Returns a function that combines stored values with an associative operator. */
  public static AggregateFunction reduce(Type type, BinaryOperator<Object> operator) {
    return new AggregateFunction(type, () -> new ReducingAccumulator(type, operator), true);
  }

  /** Returns the value of a group's only row, and fails if there are more. */
  public static AggregateFunction singleValue(Type type) {
    return new AggregateFunction(type, () -> new SingleValue(type), false);
  }

  /** Returns the DOUBLE variance of a sample or a population of numbers, or its square root. */
  public static AggregateFunction variance(boolean sample, boolean root) {
    int lost = sample ? 1 : 0;
    Variance.Statistic statistic =
        (count, mean, squares) ->
            root ? Math.sqrt(squares / (count - lost)) : squares / (count - lost);
    return new AggregateFunction(Type.DOUBLE, () -> new Variance(lost + 1, statistic), true);
  }

  /** Returns the mean about which a variance is taken. Of equal values it is exactly that value. */
  public static AggregateFunction centre() {
    return new AggregateFunction(
        Type.DOUBLE, () -> new Variance(1, (count, mean, squares) -> mean), true);
  }
}
