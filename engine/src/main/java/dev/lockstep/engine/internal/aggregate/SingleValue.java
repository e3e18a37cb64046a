package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The value of a scalar subquery: that of its one row, or NULL if it has none. */
final class SingleValue extends StateAccumulator<List<@Nullable Object>> {
  SingleValue(Type type) {
    super(type);
  }

  @Override
  protected List<@Nullable Object> newState() {
    return new ArrayList<>(1);
  }

  @Override
  protected void addRow(List<@Nullable Object> seen, Batch rows, int row) {
    add(seen, rows.column(0).get(row));
  }

  @Override
  protected void mergeState(List<@Nullable Object> seen, List<@Nullable Object> later) {
    later.forEach(value -> add(seen, value));
  }

  private static void add(List<@Nullable Object> seen, @Nullable Object value) {
    if (!seen.isEmpty()) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "A subquery that is used as a value returned more than one row;"
              + " aggregate its rows or add LIMIT 1");
    }
    seen.add(value);
  }

  @Override
  protected void result(List<@Nullable Object> seen, VectorBuilder output) {
    output.add(seen.isEmpty() ? null : seen.get(0));
  }

  @Override
  protected long bytesOf(List<@Nullable Object> seen) {
    return 64;
  }
}
