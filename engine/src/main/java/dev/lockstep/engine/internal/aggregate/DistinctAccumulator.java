package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects each group's distinct arguments, and runs the function over them when asked. */
final class DistinctAccumulator extends StateAccumulator<Set<List<@Nullable Object>>> {
  private static final int BYTES_PER_VALUE = 128;
  private static final int[] FIRST_GROUP = {0};

  private final Accumulator function;
  private final List<Type> argumentTypes;

  DistinctAccumulator(AggregateFunction function, List<Type> argumentTypes) {
    super(function.type());
    this.function = function.newAccumulator();
    this.function.ensureCapacity(1);
    this.argumentTypes = argumentTypes;
  }

  @Override
  protected Set<List<@Nullable Object>> newState() {
    return new LinkedHashSet<>();
  }

  @Override
  protected void addRow(Set<List<@Nullable Object>> seen, Batch rows, int row) {
    @Nullable Object[] values = new Object[rows.width()];
    for (int column = 0; column < values.length; column++) {
      values[column] = withSqlEquality(rows.column(column).get(row));
    }
    seen.add(Arrays.asList(values));
  }

  /** In SQL, byte arrays are equal by content, and -0.0 equals 0.0. */
  private static @Nullable Object withSqlEquality(@Nullable Object value) {
    if (value instanceof byte[] bytes) {
      return ByteBuffer.wrap(bytes);
    }
    return value instanceof Double number ? (Object) (number + 0.0) : value;
  }

  @Override
  protected void mergeState(Set<List<@Nullable Object>> seen, Set<List<@Nullable Object>> later) {
    seen.addAll(later);
  }

  @Override
  @SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps one whole array.
  protected void result(Set<List<@Nullable Object>> seen, VectorBuilder output) {
    BatchBuilder rows = new BatchBuilder(argumentTypes, seen.size());
    for (List<@Nullable Object> values : seen) {
      for (int column = 0; column < values.size(); column++) {
        Object value = values.get(column);
        rows.column(column).add(value instanceof ByteBuffer bytes ? bytes.array() : value);
      }
      rows.endRow();
    }
    function.reset(0, 1);
    function.add(rows.build(), 0, seen.size(), 0);
    output.addFrom(function.results(FIRST_GROUP, 1), 0);
  }

  @Override
  protected long bytesOf(Set<List<@Nullable Object>> seen) {
    return (seen.size() + 1L) * BYTES_PER_VALUE;
  }
}
