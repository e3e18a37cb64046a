package dev.lockstep.engine.internal.sort;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Readers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A stable sort of any number of rows. What does not fit in memory is written out as sorted runs,
 * which are merged at the end. Add the rows, read {@link #sorted} once, and close it.
 */
public final class Sorter implements AutoCloseable {
  /** Beside two copies of a row, sorting needs its number, its code and two radix entries. */
  private static final long WORK_BYTES_PER_ROW = 28;

  /** A key that is no number is ranked by sorting an object for each of its values. */
  private static final int RANK_BYTES_PER_ROW = 40;

  private static final int MAX_RUN_ROWS = 1 << 28;
  private static final int MOST_MERGED_RUNS = 256;
  private static final int FEWEST_MERGED_RUNS = 16;
  private static final long LEAST_BLOCK_BYTES = 1 << 14;
  private static final long MOST_BLOCK_BYTES = 1 << 18;

  /** A merge holds a block of each run, and two copies of the round that it takes from them. */
  private static final int COPIES_IN_MERGE = 3;

  private final Execution execution;
  private final RowOrder order;
  private final long wanted;
  private final long workBytesPerRow;
  private final MemoryPool.Reservation memory;
  private final List<Batch> pending = new ArrayList<>();
  private final Footprint footprint;
  private int pendingRows;
  private @Nullable SpillFile file;
  private List<SpillFile.Run> runs = new ArrayList<>();
  private long blockBytes;

  /** The last of the best rows so far, once there are enough of them. */
  private @Nullable Batch cutoff;

  private Consumer<Batch> onCutoff = row -> {};
  private int[] candidates = {};

  public Sorter(Execution execution, RowOrder order) {
    this(execution, order, Long.MAX_VALUE);
  }

  /** Creates a sorter that may drop all but the first {@code wanted} rows, at least 1. */
  public Sorter(Execution execution, RowOrder order, long wanted) {
    this.execution = execution;
    this.order = order;
    this.wanted = wanted;
    this.workBytesPerRow = WORK_BYTES_PER_ROW + (order.hasNumberKeys() ? 0 : RANK_BYTES_PER_ROW);
    this.memory = execution.memory().reserve("The sort");
    this.footprint = new Footprint(execution);
  }

  /** Sorts all that a reader gives, and closes it. */
  public static BatchReader sort(
      BatchReader input, Execution execution, RowOrder order, long wanted) {
    return sort(input, execution, order, wanted, row -> {});
  }

  /** Does the same, and reports each row after which no other can be wanted. */
  static BatchReader sort(
      BatchReader input,
      Execution execution,
      RowOrder order,
      long wanted,
      Consumer<Batch> onCutoff) {
    Sorter sorter = new Sorter(execution, order, wanted);
    sorter.onCutoff = onCutoff;
    try {
      try (input) {
        for (Batch batch = input.next(); batch != null; batch = input.next()) {
          sorter.add(batch);
        }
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
      Batch rows = order.leading(Readers.combine(order.types(), takePending()), (int) wanted);
      hold(rows.gather(order.sort(rows, execution::checkCancelled), (int) wanted));
      cutoff = pending.get(0).slice((int) wanted - 1, (int) wanted);
      onCutoff.accept(cutoff);
    }
    long needed = footprint.bytesWithCopy() + workBytesPerRow * pendingRows;
    if (!SpillFile.canHold(order.types())) {
      memory.resize(needed);
    } else if (pendingRows >= MAX_RUN_ROWS || !memory.tryResize(needed)) {
      spill();
    }
  }

  /**
   * Writes out the rows in memory if they take more than so much, and are of a kind that can be.
   */
  public void spillAbove(long bytes) {
    if (memory.bytes() > bytes && SpillFile.canHold(order.types())) {
      spill();
    }
  }

  public BatchReader sorted() {
    if (file == null) {
      // The sorted rows keep their numbers, and any ranks.
      long bytes = footprint.bytes() + (order.hasNumberKeys() ? 4L : 12L) * pendingRows;
      BatchReader sorted = sortPending();
      memory.settle(bytes);
      return sorted;
    }
    SpillFile spilled = spill();
    for (int width = reserveMerge(spilled); runs.size() > width; width = reserveMerge(spilled)) {
      List<SpillFile.Run> longer = new ArrayList<>();
      int next = 0;
      // The last merge takes as many as any other, so only the runs beyond those need two.
      while (next + 1 < runs.size() && longer.size() + runs.size() - next > width) {
        int excess = longer.size() + runs.size() - next - width;
        int end = Math.min(runs.size(), next + Math.min(width, excess + 1));
        longer.add(spilled.write(merge(spilled, runs.subList(next, end)), blockBytes));
        next = end;
      }
      longer.addAll(runs.subList(next, runs.size()));
      runs = longer;
    }
    BatchReader merged = merge(spilled, runs);
    return Readers.concat(() -> Readers.iterator(merged), rows -> Readers.slices(execution, rows));
  }

  /** Returns how many runs there is room to merge at once. */
  private int reserveMerge(SpillFile spilled) {
    long perRun = COPIES_IN_MERGE * spilled.largestBlock();
    int fewest = (int) Math.max(2, FEWEST_MERGED_RUNS * LEAST_BLOCK_BYTES / Math.max(1, perRun));
    int width = Math.min(MOST_MERGED_RUNS, runs.size());
    while (!memory.tryResize(spilled.bytes() + width * perRun)) {
      if (width <= fewest) {
        memory.settle(spilled.bytes() + width * perRun);
        break;
      }
      width = Math.max(fewest, width * 3 / 4);
    }
    return width;
  }

  private Batch before(Batch last, Batch batch) {
    candidates = candidates.length < batch.size() ? new int[batch.size()] : candidates;
    int count = order.selectBefore(batch, last, candidates);
    return count == batch.size() ? batch : batch.gather(candidates, count);
  }

  private void hold(Batch batch) {
    if (batch.size() > 0) {
      pending.add(footprint.keep(batch));
      pendingRows += batch.size();
    }
  }

  /** Returns the pending batches, in a list that is the caller's. */
  private List<Batch> takePending() {
    List<Batch> batches = new ArrayList<>(pending);
    pending.clear();
    pendingRows = 0;
    footprint.clear();
    return batches;
  }

  private BatchReader sortPending() {
    return new MemorySort(execution, order).sort(takePending(), wanted);
  }

  private SpillFile spill() {
    if (file == null) {
      file = new SpillFile(execution.tempDirectory(), order.types(), memory.bytes() / 16);
      // The blocks that a merge holds should together be no more than a run.
      long share = memory.bytes() / (COPIES_IN_MERGE * MOST_MERGED_RUNS);
      blockBytes = Math.min(MOST_BLOCK_BYTES, Math.max(LEAST_BLOCK_BYTES, share));
    }
    if (pendingRows > 0) {
      runs.add(file.write(sortPending(), blockBytes));
    }
    memory.close();
    return file;
  }

  private BatchReader merge(SpillFile spilled, List<SpillFile.Run> some) {
    List<SortedMerge.Input> inputs = new ArrayList<>();
    for (SpillFile.Run run : some) {
      inputs.add(new SortedMerge.Input(Long.MIN_VALUE, inputs.size(), () -> spilled.read(run)));
    }
    return new SortedMerge(inputs, order, execution::checkCancelled);
  }

  @Override
  public void close() {
    takePending();
    memory.close();
    if (file != null) {
      file.close();
    }
  }
}
