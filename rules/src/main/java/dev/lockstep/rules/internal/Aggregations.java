package dev.lockstep.rules.internal;

import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.jspecify.annotations.Nullable;

/** Translates Calcite's aggregate calls for the engine. */
public final class Aggregations {
  private Aggregations() {}

  /**
   * Returns the engine's form of a call, or null if it has none. The caller must supply the rows in
   * the order of the call's collation.
   */
  public static @Nullable Aggregation of(AggregateCall call, RelNode input) {
    if (call.distinctKeys != null) {
      return null;
    }
    for (RuleBook.AggregateFactory factory : RuleBook.instance().aggregateFactories()) {
      AggregateFunction function = factory.create(call, input);
      if (function != null) {
        return new Aggregation(function, call.getArgList(), call.filterArg, call.isDistinct());
      }
    }
    return null;
  }
}
