package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import org.jspecify.annotations.Nullable;

/** Evaluates the expressions in a clause that read no column, such as its bounds. */
final class Constants {
  private Constants() {}

  static @Nullable Object evaluate(Expression expression, Execution execution) {
    return expression.bind(execution).evaluate(new Batch(1)).get(0);
  }
}
