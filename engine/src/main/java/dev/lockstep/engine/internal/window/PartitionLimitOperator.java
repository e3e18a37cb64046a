package dev.lockstep.engine.internal.window;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.ParallelReader;
import dev.lockstep.engine.internal.aggregate.Accumulator;
import dev.lockstep.engine.internal.expression.Constant;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps some of the partitions, counted as they first appear, and some of the rows of each. The
 * order of the rows does not change.
 */
public record PartitionLimitOperator(
    Operator input, List<Integer> keys, Slice partitions, Slice rows) implements Operator {

  /** An offset and a limit: whole numbers that read no column. NULL stands for none. */
  public record Slice(Expression offset, Expression limit) {
    private long from(Execution execution) {
      return count(offset, execution, 0);
    }

    private long to(Execution execution) {
      return LongMath.saturatedAdd(from(execution), count(limit, execution, Long.MAX_VALUE));
    }

    private static long count(Expression expression, Execution execution, long none) {
      Object value = Constant.valueOf(expression, execution);
      long count = value == null ? none : ((Number) value).longValue();
      if (count < 0) {
        throw new LockstepException(
            Code.INVALID_VALUE, "A limit or an offset must be 0 or more, but is " + count);
      }
      return count;
    }
  }

  @Override
  public List<Type> types() {
    return input.types();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return new Reader(execution, this);
  }

  /** Counts the rows of each partition. */
  private static final class Reader extends SlicingReader {
    private final List<Integer> keyColumns;
    private final KeyTable keys;
    private final long firstPartition;
    private final long partitionEnd;
    private final long firstRow;
    private final long rowEnd;
    private final BatchReader input;
    private final MemoryPool.Reservation memory;
    private long[] seen = {};
    private int[] ids = {};
    private long fullPartitions;

    Reader(Execution execution, PartitionLimitOperator limit) {
      super(execution);
      keyColumns = limit.keys;
      keys = new KeyTable(keyColumns.stream().map(limit.types()::get).toList());
      firstPartition = limit.partitions.from(execution);
      partitionEnd = limit.partitions.to(execution);
      firstRow = limit.rows.from(execution);
      rowEnd = limit.rows.to(execution);
      input = ParallelReader.open(limit.input, execution);
      memory = execution.memory().reserve("The limit on partitions");
    }

    @Override
    @Nullable Batch produce() {
      boolean done = firstRow == rowEnd || fullPartitions == partitionEnd - firstPartition;
      Batch batch = done ? null : input.next();
      if (batch == null) {
        return null;
      }
      if (ids.length < batch.size()) {
        ids = new int[batch.size()];
      }
      keys.add(batch.select(keyColumns), ids);
      if (seen.length < keys.size()) {
        seen = Arrays.copyOf(seen, Accumulator.grownCapacity(seen.length, keys.size()));
      }
      memory.resizeGrowing(keys.bytes() + (long) Long.BYTES * seen.length, 0);
      int count = 0;
      for (int row = 0; row < batch.size(); row++) {
        int id = ids[row];
        long number = seen[id]++;
        if (id >= firstPartition && id < partitionEnd && number >= firstRow && number < rowEnd) {
          ids[count++] = row;
          fullPartitions += number == rowEnd - 1 ? 1 : 0;
        }
      }
      return RowSelection.keep(batch, ids, count);
    }

    @Override
    public void close() {
      memory.close();
      input.close();
    }
  }
}
