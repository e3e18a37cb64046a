package dev.lockstep.rules.internal.fallback;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import java.time.ZoneId;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;

/** Aggregate functions that the engine lacks. */
public final class EnumerableAggregates {
  private EnumerableAggregates() {}

  @SuppressWarnings("DoNotCallSuggester")
  public static AggregateFunction of(AggregateCall call, RelNode input, ZoneId zone) {
    throw new LockstepException(
        LockstepException.Code.UNSUPPORTED, call.getAggregation().getName() + " is not supported");
  }
}
