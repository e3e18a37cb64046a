package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.ParallelReader;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.SortKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds a column for each function with the same OVER (PARTITION BY .. ORDER BY ..). The input is
 * sorted by the partition columns and then the order keys. Rows are kept only while some function
 * needs them, which for some functions is the whole partition.
 */
public record OverOperator(
    Operator input, List<Integer> partition, List<SortKey> order, List<OverFunction> functions)
    implements Operator {
  /** What a row takes in a block's bounds, and in a function's result and work arrays. */
  private static final int WORK_BYTES_PER_ROW = 32;

  @Override
  public List<Type> types() {
    return Stream.concat(input.types().stream(), functions.stream().map(OverFunction::type))
        .toList();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return new Reader(ParallelReader.open(input, execution), execution);
  }

  /** Collects rows into a block, outputs those that are settled, and keeps those still needed. */
  private final class Reader implements BatchReader {
    private final BatchReader rows;
    private final Execution execution;
    private final List<Type> types = input.types();
    private final RowOrder partitions = RowOrder.ascending(types, partition);
    private final MemoryPool.Reservation memory;
    private final List<Batch> pending = new ArrayList<>();
    private final Footprint footprint;
    private long pendingRows;
    private int keptRows;

    /** How many of the pending rows have been output. */
    private int outputRows;

    private PartitionHistory history = PartitionHistory.NONE;
    private BatchReader output = Readers.EMPTY;

    Reader(BatchReader rows, Execution execution) {
      this.rows = rows;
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
      long workPerRow = (long) WORK_BYTES_PER_ROW * functions.size();
      memory.resize(
          footprint.bytesWithCopy() + workPerRow * pendingRows,
          footprint.inFlightBytes() + 2 * workPerRow * execution.batchSize());
    }

    private void compute(boolean ended) {
      Batch all = Readers.combine(types, pending);
      pending.clear();
      pendingRows = 0;
      footprint.clear();
      OverBlock block =
          new OverBlock(all, partitions, new RowOrder(types, order), history, execution);
      int settled = all.size();
      if (!ended) {
        // The last row always waits, to show whether the next one is in its partition.
        settled--;
        for (OverFunction function : functions) {
          settled = Math.min(settled, function.settled(block));
        }
        settled = Math.max(settled, outputRows);
      }
      if (settled > outputRows) {
        Vector[] columns = new Vector[all.width() + functions.size()];
        Arrays.setAll(
            columns,
            i -> i < all.width() ? all.column(i) : functions.get(i - all.width()).compute(block));
        output =
            Readers.slices(execution, outputRows, settled, new Batch(all.size(), columns)::slice);
      }
      if (!ended) {
        keepNeeded(block, settled);
      }
    }

    private void keepNeeded(OverBlock block, int settled) {
      int first = settled;
      for (OverFunction function : functions) {
        first = Math.min(first, function.earliestNeeded(block, settled));
      }
      history = PartitionHistory.before(block, first);
      for (OverFunction function : functions) {
        function.remember(block, block.startOfLastPartition(), first, history);
      }
      outputRows = settled - first;
      keptRows = block.size() - first;
      hold(block.rows.slice(first, block.size()));
    }

    @Override
    public void close() {
      try (memory) {
        rows.close();
      }
    }
  }
}
