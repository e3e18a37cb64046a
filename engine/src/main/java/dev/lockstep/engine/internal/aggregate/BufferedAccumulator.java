package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Keeps each group's rows, and computes a result from them when asked. */
final class BufferedAccumulator extends StateAccumulator<Collection<List<@Nullable Object>>> {
  private static final int BYTES_PER_ROW = 96;
  private static final int BYTES_PER_VALUE = 32;

  private final List<Type> columnTypes;

  private final Function<Batch, @Nullable Object> function;

  BufferedAccumulator(
      Type type, List<Type> columnTypes, Function<Batch, @Nullable Object> function) {
    super(type);
    this.columnTypes = columnTypes;

    this.function = function;
  }

  @Override
  protected Collection<List<@Nullable Object>> newState() {
    return new ArrayList<>();
  }

  @Override
  protected void addRow(Collection<List<@Nullable Object>> kept, Batch rows, int row) {
    @Nullable Object[] values = new Object[rows.width()];
    for (int column = 0; column < values.length; column++) {
      values[column] = rows.column(column).get(row);
    }
    kept.add(Arrays.asList(values));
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
      rows.addRow(values.toArray());
    }
    output.add(function.apply(rows.build()));
  }

  @Override
  protected long bytesOf(Collection<List<@Nullable Object>> kept) {
    return (kept.size() + 1L) * (BYTES_PER_ROW + BYTES_PER_VALUE * columnTypes.size());
  }
}
