package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Type;
import java.util.List;

/**
 * A call of an aggregate function on columns of an input.
 *
 * @param filter a BOOLEAN column that must be true for a row to count, or -1
 * @param distinct whether repeated arguments count once
 */
public record Aggregation(
    AggregateFunction function, List<Integer> arguments, int filter, boolean distinct) {
  public Aggregation(AggregateFunction function, List<Integer> arguments) {
    this(function, arguments, -1, false);
  }

  public Type type() {
    return function.type();
  }

  /** See {@link AggregateFunction#slides}. */
  public boolean slides() {
    return function.slides() && !distinct;
  }

  /** Returns whether the call does not slide, but a {@link RollingCall} can compute it. */
  public boolean rolls() {
    return function.rolling() != null || (distinct && function.slides());
  }

  /** Returns an accumulator that takes whole batches of an input with the given column types. */
  public Accumulator newAccumulator(List<Type> inputTypes) {
    Accumulator accumulator =
        distinct
            ? new DistinctAccumulator(function, arguments.stream().map(inputTypes::get).toList())
            : function.newAccumulator();
    boolean keepsValues =
        !slides()
            || arguments.size() > 1
            || type().storage() == Type.Storage.TEXT
            || type().storage() == Type.Storage.OBJECT;
    return new CallAccumulator(
        accumulator, arguments, filter, keepsValues ? new KeptValues(slides()) : null);
  }
}
