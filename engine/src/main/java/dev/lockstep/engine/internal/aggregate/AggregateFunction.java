package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate function for given argument types.
 *
 * @param type the type of the result
 * @param accumulators makes empty accumulators, whose batches have one column for each argument
 * @param slides whether a group's state has a small, fixed size, so that merging two groups is
 *     cheaper than adding their rows again
 * @param rolling for a function that does not slide, its way to follow a moving frame, if it has
 *     one
 */
public record AggregateFunction(
    Type type,
    Supplier<Accumulator> accumulators,
    boolean slides,
    RollingState.@Nullable Factory rolling) {
  public AggregateFunction(Type type, Supplier<Accumulator> accumulators, boolean slides) {
    this(type, accumulators, slides, null);
  }

  /** Returns a function that needs all the rows of a group at once, and so keeps them in memory. */
  public static AggregateFunction buffered(
      Type type, List<Type> argumentTypes, Function<Batch, @Nullable Object> function) {
    return new AggregateFunction(
        type, () -> new BufferedAccumulator(type, argumentTypes, function), false);
  }

  public Accumulator newAccumulator() {
    return accumulators.get();
  }

  /** Returns the stored value of the function over one group of rows. */
  public @Nullable Object apply(Batch rows) {
    Accumulator accumulator = newAccumulator();
    accumulator.ensureCapacity(1);
    accumulator.add(rows, 0, rows.size(), 0);
    return accumulator.results(new int[1], 1).get(0);
  }
}
