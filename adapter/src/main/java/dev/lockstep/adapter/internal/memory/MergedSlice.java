package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The rows that a supertable's children have in one range of time, merged. It finds their order
 * once, and arranges a column by it when that column is first read.
 */
final class MergedSlice {
  private final TableLayout layout;
  private final List<MergedSource.Child> children;
  private final Supplier<Batch> partitions;

  /** For each child, its first row in the range. */
  private final long[] firstRows;

  /** For each child, and for the end, how many rows the children before it have in the range. */
  private final int[] offsets;

  private final int[] order;
  private final Map<Integer, List<Vector>> columns = new HashMap<>();

  MergedSlice(
      TableLayout layout,
      List<MergedSource.Child> children,
      Supplier<Batch> partitions,
      TimeRange range) {
    this.layout = layout;
    this.children = children;
    this.partitions = partitions;
    firstRows = new long[children.size()];
    offsets = new int[children.size() + 1];
    for (int child = 0; child < firstRows.length; child++) {
      TableChunks rows = children.get(child).rows();
      firstRows[child] = rows.firstAtOrAfter(range.first());
      long end = rows.firstAfter(range.last());
      offsets[child + 1] = Math.toIntExact(offsets[child] + end - firstRows[child]);
    }
    Vector times = concatenate(layout.declaredTime());
    order = TimeOrder.of(((LongVector) times).values(), times.size());
    columns.put(layout.declaredTime(), TimeOrder.gatherChunks(times, order, order.length));
  }

  synchronized List<Batch> read(List<Integer> selected) {
    List<List<Vector>> chunks = new ArrayList<>();
    for (int column : selected) {
      chunks.add(
          columns.computeIfAbsent(
              column, key -> TimeOrder.gatherChunks(concatenate(key), order, order.length)));
    }
    return TimeOrder.zip(chunks, order.length);
  }

  /** Returns a column's values, child after child. */
  private Vector concatenate(int column) {
    int size = offsets[children.size()];
    if (column >= layout.storedWidth()) {
      int[] owners = new int[size];
      for (int child = 0; child < children.size(); child++) {
        Arrays.fill(owners, offsets[child], offsets[child + 1], child);
      }
      return partitions.get().column(column - layout.storedWidth()).gather(owners, size);
    }
    VectorBuilder builder = new VectorBuilder(layout.columns().get(column).type(), size);
    for (int child = 0; child < children.size(); child++) {
      long end = firstRows[child] + offsets[child + 1] - offsets[child];
      children.get(child).rows().copy(column, firstRows[child], end, builder);
    }
    return builder.build();
  }
}
