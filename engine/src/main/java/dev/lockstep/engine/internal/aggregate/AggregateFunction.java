package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Type;
import java.util.function.Supplier;

/**
 * An aggregate function for given argument types.
 *
 * @param type the type of the result
 * @param accumulators makes empty accumulators, whose batches have one column for each argument
 * @param slides whether a group's state has a small, fixed size, so that merging two groups is
 *     cheaper than adding their rows again
 */
public record AggregateFunction(Type type, Supplier<Accumulator> accumulators, boolean slides) {
  public Accumulator newAccumulator() {
    return accumulators.get();
  }
}
