package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds the order of rows by time, and rearranges columns by it. */
final class TimeOrder {
  private static final RowOrder BY_TIME = RowOrder.ascending(List.of(Type.BIGINT), List.of(0));

  private TimeOrder() {}

  /** Returns the first {@code size} rows in order of time; equal times keep their order. */
  static int[] of(long[] times, int size) {
    return BY_TIME.sort(new Batch(size, new LongVector(times, null, size)), () -> {});
  }

  /** Returns the first {@code count} of the given rows of a column, cut into chunks. */
  static List<Vector> gatherChunks(Vector values, int[] rows, int count) {
    List<Vector> chunks = new ArrayList<>();
    for (int from = 0; from < count; from += TableChunks.SIZE) {
      int to = Math.min(count, from + TableChunks.SIZE);
      chunks.add(values.gather(Arrays.copyOfRange(rows, from, to), to - from));
    }
    return chunks;
  }

  /** Returns the batches that hold the chunks of some columns of {@code count} rows. */
  static List<Batch> zip(List<List<Vector>> columns, int count) {
    List<Batch> batches = new ArrayList<>();
    for (int from = 0; from < count; from += TableChunks.SIZE) {
      Vector[] vectors = new Vector[columns.size()];
      Arrays.setAll(vectors, column -> columns.get(column).get(batches.size()));
      batches.add(new Batch(Math.min(TableChunks.SIZE, count - from), vectors));
    }
    return batches;
  }
}
