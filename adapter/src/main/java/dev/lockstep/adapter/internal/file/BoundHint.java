package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.io.DataFile.Bounds;
import dev.lockstep.adapter.internal.io.ValueFilter;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.ColumnHint;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Evaluates a query's hint on what a file tells of a column, for the threads of one reader. */
final class BoundHint {
  private final ColumnHint hint;
  private final Type type;
  private final Execution execution;
  private Expression.@Nullable Evaluator onValue;
  private Expression.@Nullable Evaluator onBounds;

  private BoundHint(ColumnHint hint, Type type, Execution execution) {
    this.hint = hint;
    this.type = type;
    this.execution = execution;
  }

  static ValueFilter filter(ColumnHint hint, Type type, Execution execution) {
    BoundHint bound = new BoundHint(hint, type, execution);
    return new ValueFilter(
        hint.column(), bound::mayPass, hint.onValue() == null ? null : bound::passing);
  }

  private synchronized boolean mayPass(Bounds bounds) {
    Expression test = hint.onBounds();
    if (test == null) {
      return true;
    }
    onBounds = onBounds == null ? test.bind(execution) : onBounds;
    BatchBuilder row = new BatchBuilder(List.of(type, type, Type.BOOLEAN), 1);
    row.addRow(bounds.least(), bounds.greatest(), bounds.nullable() ? 1L : 0L);
    boolean[] passes = evaluate(onBounds, row.build());
    return passes == null || passes[0];
  }

  private synchronized boolean @Nullable [] passing(Vector values) {
    onValue = onValue == null ? Objects.requireNonNull(hint.onValue()).bind(execution) : onValue;
    return evaluate(onValue, new Batch(values.size(), values));
  }

  private boolean @Nullable [] evaluate(Expression.Evaluator test, Batch rows) {
    int[] selected = new int[rows.size()];
    boolean[] passes = new boolean[rows.size()];
    try {
      for (int i = test.select(rows, selected) - 1; i >= 0; i--) {
        passes[selected[i]] = true;
      }
      return passes;
    } catch (LockstepException e) {
      // The query's own filter decides whether the value is an error: it may never come to it.
      execution.checkCancelled();
      return null;
    }
  }
}
