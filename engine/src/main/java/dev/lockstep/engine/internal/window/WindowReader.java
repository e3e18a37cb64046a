package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** One run of a {@link WindowOperator}. */
final class WindowReader extends SlicingReader {
  private final BatchReader input;
  private final List<Integer> keyColumns;
  private final KeyTable keys;
  private final int timeColumn;
  private final WindowSlots slots;
  private final LongFunction<Windower> windowerFromFirstTime;
  private final MemoryPool.Reservation memory;
  private @Nullable Windower windower;

  private Batch rows = new Batch(0);
  private int nextRow;
  private int[] partitions = {};
  private int[] rowSlots = {};
  private int[] kept = {};
  private boolean exhausted;
  private int finishedPartitions;

  WindowReader(
      Execution execution,
      BatchReader input,
      List<Integer> keyColumns,
      KeyTable keys,
      int timeColumn,
      WindowSlots slots,
      LongFunction<Windower> windowerFromFirstTime) {
    super(execution);
    this.input = input;
    this.keyColumns = keyColumns;
    this.keys = keys;
    this.timeColumn = timeColumn;
    this.slots = slots;
    this.windowerFromFirstTime = windowerFromFirstTime;
    this.memory = execution.memory().reserve("The time window");
  }

  @Override
  @Nullable Batch produce() {
    while (nextRow == rows.size() && !exhausted) {
      read();
    }
    Windower current = windower;
    if (current == null || finishedPartitions == keys.size()) {
      return null;
    }
    if (exhausted) {
      while (finishedPartitions < keys.size()
          && !slots.isFull()
          && current.finish(finishedPartitions)) {
        finishedPartitions++;
      }
    } else {
      int to = current.assign(rows, times(), partitions, nextRow, rowSlots);
      add(nextRow, to, current.leavesRowsOut());
      nextRow = to;
    }
    memory.resizeGrowing(slots.bytes() + keys.bytes() + current.bytes(), 0);
    return slots.settle(keys);
  }

  private void read() {
    Batch batch = input.next();
    if (batch == null) {
      exhausted = true;
      return;
    }
    if (partitions.length < batch.size()) {
      partitions = new int[batch.size()];
      rowSlots = new int[batch.size()];
      kept = new int[batch.size()];
    }
    rows = RowSelection.whereNotNull(batch, timeColumn, kept);
    nextRow = 0;
    if (rows.size() > 0) {
      if (windower == null) {
        windower = windowerFromFirstTime.apply(times()[0]);
      }
      keys.add(rows.select(keyColumns), partitions);
      windower.ensurePartitions(keys.size());
    }
  }

  private long[] times() {
    return ((LongVector) rows.column(timeColumn)).values();
  }

  /** Adds the rows that have a slot, a run at a time. */
  private void add(int from, int to, boolean hasGaps) {
    int runStart = from;
    for (int row = from; hasGaps && row < to; row++) {
      if (rowSlots[row] == Windower.NO_SLOT) {
        if (row > runStart) {
          slots.add(rows, runStart, row, rowSlots);
        }
        runStart = row + 1;
      }
    }
    slots.add(rows, runStart, to, rowSlots);
  }

  @Override
  public void close() {
    memory.close();
    input.close();
  }
}
