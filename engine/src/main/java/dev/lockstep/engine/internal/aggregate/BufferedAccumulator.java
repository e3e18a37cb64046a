package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.time.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps each group's rows, or its distinct rows, and computes a result from them when asked. */
final class BufferedAccumulator extends StateAccumulator<Collection<List<@Nullable Object>>> {
  private static final int BYTES_PER_ROW = 96;
  private static final int BYTES_PER_VALUE = 32;

  private final List<Type> columnTypes;
  private final boolean distinct;
  private final Function<Batch, @Nullable Object> function;

  BufferedAccumulator(
      Type type,
      List<Type> columnTypes,
      boolean distinct,
      Function<Batch, @Nullable Object> function) {
    super(type);
    this.columnTypes = columnTypes;
    this.distinct = distinct;
    this.function = function;
  }

  @Override
  protected Collection<List<@Nullable Object>> newState() {
    return distinct ? new LinkedHashSet<>() : new ArrayList<>();
  }

  @Override
  protected void addRow(Collection<List<@Nullable Object>> kept, Batch rows, int row) {
    @Nullable Object[] values = new Object[rows.width()];
    for (int column = 0; column < values.length; column++) {
      Object value = rows.column(column).get(row);
      values[column] = distinct ? withSqlEquality(value) : value;
    }
    kept.add(Arrays.asList(values));
  }

  /** In SQL, byte arrays and nested values are equal by content, and -0.0 equals 0.0. */
  private static @Nullable Object withSqlEquality(@Nullable Object value) {
    if (value instanceof byte[]
        || value instanceof Object[]
        || value instanceof List<?>
        || value instanceof Map<?, ?>) {
      return new ByContent(value, Values.key(value));
    }
    return value instanceof Double number ? (Object) (number + 0.0) : value;
  }

  private record ByContent(Object value, Object key) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof ByContent content && key.equals(content.key);
    }

    @Override
    public int hashCode() {
      return key.hashCode();
    }
  }

  @Override
  protected void mergeState(
      Collection<List<@Nullable Object>> kept, Collection<List<@Nullable Object>> later) {
    kept.addAll(later);
  }

  @Override
  protected void result(Collection<List<@Nullable Object>> kept, VectorBuilder output) {
    BatchBuilder rows = new BatchBuilder(columnTypes, kept.size());
    for (List<@Nullable Object> values : kept) {
      for (int column = 0; column < values.size(); column++) {
        Object value = values.get(column);
        rows.column(column).add(value instanceof ByContent content ? content.value() : value);
      }
      rows.endRow();
    }
    output.add(function.apply(rows.build()));
  }

  @Override
  protected long bytesOf(Collection<List<@Nullable Object>> kept) {
    return (kept.size() + 1L) * (BYTES_PER_ROW + BYTES_PER_VALUE * columnTypes.size());
  }
}
