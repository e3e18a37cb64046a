package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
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
 * sorted by the partition columns and then the order keys. Each partition must fit in memory.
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

  /** Collects whole partitions into blocks, and computes one block at a time. */
  private final class Reader implements BatchReader {
    private final BatchReader rows;
    private final Execution execution;
    private final List<Type> types = input.types();
    private final RowOrder partitions = RowOrder.ascending(types, partition);
    private final MemoryPool.Reservation memory;
    private final List<Batch> pending = new ArrayList<>();
    private long pendingBytes;
    private BatchReader output = Readers.EMPTY;

    Reader(BatchReader rows, Execution execution) {
      this.rows = rows;
      this.execution = execution;
      this.memory = execution.memory().reserve("A partition of OVER");
    }

    @Override
    public @Nullable Batch next() {
      Batch result = output.next();
      while (result == null) {
        output = Readers.EMPTY;
        Batch batch = rows.next();
        if (batch != null) {
          add(batch);
        } else if (pending.isEmpty()) {
          return null;
        } else {
          computePending();
        }
        result = output.next();
      }
      return result;
    }

    private void add(Batch batch) {
      int start = partitions.startOfLastRun(batch);
      if (start > 0) {
        hold(batch.slice(0, start));
      }
      if (start > 0
          || (!pending.isEmpty()
              && partitions.compare(pending.get(pending.size() - 1), 0, batch, 0) != 0)) {
        computePending();
      }
      hold(batch.slice(start, batch.size()));
    }

    private void hold(Batch batch) {
      pending.add(batch);
      pendingBytes +=
          2 * batch.bytes() + (long) WORK_BYTES_PER_ROW * batch.size() * functions.size();
      memory.resize(pendingBytes);
    }

    private void computePending() {
      Batch all = Readers.combine(types, pending);
      pending.clear();
      pendingBytes = 0;
      Block block = new Block(all, partitions, new RowOrder(types, order), execution);
      Vector[] columns = new Vector[all.width() + functions.size()];
      Arrays.setAll(
          columns,
          i -> i < all.width() ? all.column(i) : functions.get(i - all.width()).compute(block));
      output = Readers.slices(execution, new Batch(all.size(), columns));
    }

    @Override
    public void close() {
      try (memory) {
        rows.close();
      }
    }
  }
}
