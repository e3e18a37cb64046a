package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;

/** A column of the input. */
public final class ColumnReference extends ScalarExpression {
  private final int index;

  public ColumnReference(int index, Type type) {
    super(type, index);
    this.index = index;
  }

  public int index() {
    return index;
  }

  @Override
  Evaluator evaluator(Execution execution) {
    return batch -> batch.column(index);
  }
}
