package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The rows that a {@link FillOperator} fills from, partition by partition and each in order. */
final class FillInput {
  private final KeyTable keys;
  private final List<Integer> keyColumns;
  private final List<Integer> otherColumns;
  private final BatchBuilder buffer;
  private int[] partitions = new int[16];
  private long bufferedBytes;
  private int sizeAfterThinning;

  FillInput(List<Type> types, int keyCount) {
    keys = new KeyTable(types.subList(0, keyCount));
    keyColumns = IntStream.range(0, keyCount).boxed().toList();
    otherColumns = IntStream.range(keyCount, types.size()).boxed().toList();
    buffer = new BatchBuilder(types.subList(keyCount, types.size()), 16);
  }

  /**
   * The rows of all partitions.
   *
   * @param rows the time and then the values
   * @param starts the first row of each partition, and after them the number of rows
   */
  record Sorted(Batch rows, int[] starts) {
    long[] times() {
      return ((LongVector) rows.column(0)).values();
    }
  }

  KeyTable keys() {
    return keys;
  }

  void add(Batch batch) {
    int[] ids = new int[batch.size()];
    keys.add(batch.select(keyColumns), ids);
    append(batch.select(otherColumns), ids);
  }

  private void append(Batch rows, int[] ids) {
    int size = buffer.size();
    if (partitions.length < size + rows.size()) {
      partitions = Arrays.copyOf(partitions, 2 * (size + rows.size()));
    }
    System.arraycopy(ids, 0, partitions, size, rows.size());
    buffer.addRange(rows, 0, rows.size());
    bufferedBytes += rows.bytes();
  }

  /** Drops the rows with no point between their neighbours, whenever the rows have doubled. */
  void thin(WindowGrid grid, TimeRange range, int batchSize) {
    if (buffer.size() < 2L * sizeAfterThinning + batchSize) {
      return;
    }
    Sorted sorted = sort();
    long[] times = sorted.times();
    int[] kept = new int[sorted.rows.size()];
    int[] ids = new int[kept.length];
    int count = 0;
    for (int partition = 0; partition < keys.size(); partition++) {
      int end = sorted.starts[partition + 1];
      long nextPoint = Long.MIN_VALUE;
      for (int row = sorted.starts[partition]; row < end; row++) {
        boolean firstAfterPoint = times[row] > nextPoint;
        if (firstAfterPoint) {
          nextPoint = pointAtOrAfter(times[row], grid, range);
        }
        if (firstAfterPoint || row == end - 1 || times[row + 1] > nextPoint) {
          kept[count] = row;
          ids[count++] = partition;
        }
      }
    }
    append(sorted.rows.gather(kept, count), ids);
    sizeAfterThinning = count;
  }

  private static long pointAtOrAfter(long time, WindowGrid grid, TimeRange range) {
    if (time <= range.first()) {
      return range.first();
    }
    return time > range.last() ? Long.MAX_VALUE : grid.start(grid.lastAt(time - 1) + 1);
  }

  /** Hands over the rows, and leaves none. */
  Sorted sort() {
    Batch rows = buffer.build();
    bufferedBytes = 0;
    int[] starts = new int[Math.max(1, keys.size()) + 1];
    if (keys.size() <= 1) {
      starts[1] = rows.size();
      return new Sorted(rows, starts);
    }
    for (int row = 0; row < rows.size(); row++) {
      starts[partitions[row] + 1]++;
    }
    for (int partition = 1; partition < starts.length; partition++) {
      starts[partition] += starts[partition - 1];
    }
    int[] next = starts.clone();
    int[] order = new int[rows.size()];
    for (int row = 0; row < order.length; row++) {
      order[next[partitions[row]]++] = row;
    }
    return new Sorted(rows.gather(order, order.length), starts);
  }

  /** Counts the rows twice, since sorting copies them. */
  long bytes() {
    return keys.bytes() + 2 * bufferedBytes + (long) Integer.BYTES * partitions.length;
  }
}
