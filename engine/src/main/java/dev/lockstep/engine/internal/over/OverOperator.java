package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.ParallelReader;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Adds a column for each function of a window. The input is sorted by the partition columns and
 * then the order keys. Rows are kept only while some function needs them, which for some functions
 * is the whole partition.
 */
public record OverOperator(Operator input, OverWindow window) implements Operator {
  @Override
  public List<Type> types() {
    return window.outputTypes(input);
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return read(ParallelReader.open(input, execution), input.types(), window, execution);
  }

  /** Takes over a reader of sorted rows, and returns them with their values. */
  static BatchReader read(
      BatchReader rows, List<Type> types, OverWindow window, Execution execution) {
    return new Reader(rows, types, window, execution);
  }

  /** Collects rows into a block, outputs those that are settled, and keeps those still needed. */
  private static final class Reader implements BatchReader {
    private final BatchReader rows;
    private final OverWindow window;
    private final Execution execution;
    private final List<Type> types;
    private final RowOrder partitions;
    private final MemoryPool.Reservation memory;
    private final List<Batch> pending = new ArrayList<>();
    private final Footprint footprint;
    private long pendingRows;
    private int keptRows;

    /** How many of the pending rows have been output. */
    private int outputRows;

    private PartitionHistory history = PartitionHistory.NONE;
    private BatchReader output = Readers.EMPTY;

    Reader(BatchReader rows, List<Type> types, OverWindow window, Execution execution) {
      this.rows = rows;
      this.types = types;
      this.window = window;
      this.partitions = RowOrder.ascending(types, window.partition());
      this.execution = execution;
      this.footprint = new Footprint(execution);
      this.memory = execution.memory().reserve("A partition of OVER");
    }

    @Override
    public @Nullable Batch next() {
      Batch result = output.next();
      while (result == null) {
        output = Readers.EMPTY;
        Batch batch = rows.next();
        if (batch == null && pending.isEmpty()) {
          return null;
        }
        if (batch == null) {
          compute(true);
        } else {
          hold(batch);
          // Kept rows are computed again, so wait for as many new ones or for a partition's end.
          if (pendingRows >= 2L * keptRows
              || partitions.compare(pending.get(0), 0, batch, batch.size() - 1) != 0) {
            compute(false);
          }
        }
        result = output.next();
      }
      return result;
    }

    private void hold(Batch batch) {
      pending.add(footprint.keep(batch));
      pendingRows += batch.size();
      long workPerRow = window.workBytesPerRow();
      memory.resize(
          footprint.bytesWithCopy() + workPerRow * pendingRows,
          footprint.inFlightBytes() + 2 * workPerRow * execution.batchSize());
    }

    private void compute(boolean ended) {
      Batch all = Readers.combine(types, pending);
      pending.clear();
      pendingRows = 0;
      footprint.clear();
      boolean[] starts = new boolean[all.size()];
      partitions.flagChanges(all, starts);
      OverBlock.Runs runs = OverBlock.Runs.before(starts);
      OverBlock block =
          new OverBlock(
              window.viewer(execution).apply(all.select(window.carried())),
              runs,
              window.orderOfView(),
              new OverBlock.Surroundings(history, 0, runs.count() - (ended ? 0 : 1), null),
              execution);
      history = new PartitionHistory(1);
      // The last row always waits, to show whether the next one is in its partition.
      OverWindow.Outcome open = window.close(block, 1, history);
      int settled = ended ? all.size() : Math.max(outputRows, open.settled()[0]);
      if (settled > outputRows) {
        output =
            Readers.slices(
                execution,
                outputRows,
                settled,
                OverWindow.beside(all, window.compute(block))::slice);
      }
      if (!ended) {
        int first = open.firstKept()[0];
        outputRows = settled - first;
        keptRows = all.size() - first;
        hold(all.slice(first, all.size()));
      }
    }

    @Override
    public void close() {
      try (memory) {
        rows.close();
      }
    }
  }
}
