package dev.lockstep.engine.internal.sort;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Readers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stable sort of any number of rows. What does not fit in memory is written out as sorted runs,
 * which are merged at the end. Add the rows, read {@link #sorted} once, and close it.
 */
public final class Sorter implements AutoCloseable {
  /** Beside two copies of a row, sorting needs its number, its code and two radix entries. */
  private static final int WORK_BYTES_PER_ROW = 28;

  private static final int MAX_RUN_ROWS = 1 << 28;
  private static final int MAX_MERGED_RUNS = 128;

  private final Execution execution;
  private final RowOrder order;
  private final long wanted;
  private final MemoryPool.Reservation memory;
  private final List<Batch> pending = new ArrayList<>();
  private int pendingRows;
  private long pendingBytes;
  private @Nullable SpillFile file;
  private List<SpillFile.Run> runs = new ArrayList<>();
  private int runBatchSize = Integer.MAX_VALUE;

  /** The last of the best rows so far, once there are enough of them. */
  private @Nullable Batch cutoff;

  public Sorter(Execution execution, RowOrder order) {
    this(execution, order, Long.MAX_VALUE);
  }

  /** Creates a sorter that may drop all but the first {@code wanted} rows, at least 1. */
  public Sorter(Execution execution, RowOrder order, long wanted) {
    this.execution = execution;
    this.order = order;
    this.wanted = wanted;
    this.memory = execution.memory().reserve("The sort");
  }

  /** Sorts all that a reader gives, and closes it. */
  public static BatchReader sort(
      BatchReader input, Execution execution, RowOrder order, long wanted) {
    Sorter sorter = new Sorter(execution, order, wanted);
    try (input) {
      for (Batch batch = input.next(); batch != null; batch = input.next()) {
        sorter.add(batch);
      }
      return Readers.onClose(sorter.sorted(), sorter::close);
    } catch (RuntimeException | Error e) {
      sorter.close();
      throw e;
    }
  }

  public void add(Batch batch) {
    hold(cutoff == null ? batch : before(cutoff, batch));
    if (pendingRows / 2 >= wanted) {
      Batch rows = Readers.combine(order.types(), takePending());
      Batch best = rows.gather(order.sort(rows, execution::checkCancelled), (int) wanted);
      cutoff = best.slice(best.size() - 1, best.size());
      hold(best);
    }
    long needed = 2 * pendingBytes + (long) WORK_BYTES_PER_ROW * pendingRows;
    if (!SpillFile.canHold(order.types())) {
      memory.resize(needed);
    } else if (pendingRows >= MAX_RUN_ROWS || !memory.tryResize(needed)) {
      spill();
    }
  }

  public BatchReader sorted() {
    if (file == null) {
      long bytes = pendingBytes + (long) Integer.BYTES * pendingRows;
      BatchReader sorted = sortPending();
      memory.resize(bytes);
      return sorted;
    }
    SpillFile spilled = spill();
    while (runs.size() > MAX_MERGED_RUNS) {
      List<SpillFile.Run> longer = new ArrayList<>();
      for (int i = 0; i < runs.size(); i += MAX_MERGED_RUNS) {
        List<SpillFile.Run> some = runs.subList(i, Math.min(runs.size(), i + MAX_MERGED_RUNS));
        longer.add(spilled.write(merge(spilled, some), runBatchSize));
      }
      runs = longer;
    }
    return merge(spilled, runs);
  }

  private Batch before(Batch last, Batch batch) {
    int[] rows = new int[batch.size()];
    int count = 0;
    for (int row = 0; row < rows.length; row++) {
      rows[count] = row;
      count += order.compare(batch, row, last, 0) < 0 ? 1 : 0;
    }
    return count == rows.length ? batch : batch.gather(rows, count);
  }

  private void hold(Batch batch) {
    if (batch.size() > 0) {
      pending.add(batch);
      pendingRows += batch.size();
      pendingBytes += batch.bytes();
    }
  }

  /** Returns the pending batches, in a list that is the caller's. */
  private List<Batch> takePending() {
    List<Batch> batches = new ArrayList<>(pending);
    pending.clear();
    pendingRows = 0;
    pendingBytes = 0;
    return batches;
  }

  private BatchReader sortPending() {
    return new MemorySort(execution, order).sort(takePending(), wanted);
  }

  private SpillFile spill() {
    if (file == null) {
      file = new SpillFile(execution.tempDirectory(), order.types());
      // A merge holds a batch of every run, and those together should be no more than a run.
      runBatchSize = Math.max(64, pendingRows / MAX_MERGED_RUNS);
    }
    if (pendingRows > 0) {
      runs.add(file.write(sortPending(), runBatchSize));
    }
    memory.close();
    return file;
  }

  private BatchReader merge(SpillFile spilled, List<SpillFile.Run> some) {
    return RunMerger.merge(some.stream().map(spilled::read).toList(), order, execution);
  }

  @Override
  public void close() {
    pending.clear();
    memory.close();
    if (file != null) {
      file.close();
    }
  }
}
