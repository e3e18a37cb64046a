package dev.lockstep.engine.internal.aggregate;

import com.google.common.collect.ImmutableList;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.Sorter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Any number of groups, in the order in which they were first seen. Once memory is short, the table
 * takes no more groups. The rows of later groups are numbered and sorted by key on disk, aggregated
 * one key after another, and sorted back by their first row.
 */
final class SpillingGroups implements AutoCloseable {
  /** About what a new group takes beside its row. */
  private static final int BYTES_PER_GROUP = 128;

  private final GroupBySpec grouping;
  private final Execution execution;
  private final boolean canSpill;
  private GroupTable table;
  private final MemoryPool.Reservation memory;
  private @Nullable Sorter overflow;
  private long overflowRows;

  /**
   * What the table may take whatever the query's limit: its size when it was closed, and a batch.
   */
  private long closedBytes;

  private long batchBytes;

  SpillingGroups(GroupBySpec grouping, Execution execution, boolean canSpill) {
    this.grouping = grouping;
    this.execution = execution;
    this.canSpill = canSpill && !grouping.keys().isEmpty();
    this.table = new GroupTable(grouping);
    this.memory = execution.memory().reserve("The aggregation");
  }

  void add(Batch rows) {
    if (overflow != null) {
      overflow.add(numbered(table.addKnown(rows)));
    } else {
      table.add(rows);
      // The arrays of a growing table are copied, and for a moment both copies are alive.
      if (canSpill && memory.tryResize(table.bytesToGrow(rows.size()))) {
        return;
      }
      if (canSpill) {
        closedBytes = table.bytes();
        memory.settle(closedBytes);
        overflow = new Sorter(execution, RowOrder.ascending(numberedTypes(), grouping.keys()));
      }
    }
    long bytes = table.bytes();
    if (bytes > MemoryPool.ALWAYS_ALLOWED) {
      batchBytes = Math.max(batchBytes, 2 * (rows.bytes() + (long) BYTES_PER_GROUP * rows.size()));
    }
    long allowed = closedBytes + closedBytes / 4 + batchBytes;
    if (bytes <= allowed) {
      memory.settle(bytes);
    } else {
      memory.resizeGrowing(bytes, allowed);
    }
  }

  private Batch numbered(Batch rows) {
    long[] numbers = new long[rows.size()];
    Arrays.setAll(numbers, row -> overflowRows + row);
    overflowRows += rows.size();
    Vector[] columns = new Vector[rows.width() + 1];
    Arrays.setAll(
        columns,
        i -> i < rows.width() ? rows.column(i) : new LongVector(numbers, null, numbers.length));
    return new Batch(rows.size(), columns);
  }

  private List<Type> numberedTypes() {
    return ImmutableList.<Type>builder().addAll(grouping.inputTypes()).add(Type.BIGINT).build();
  }

  /** Returns the groups. Closing the reader closes this. */
  BatchReader results() {
    memory.settle(Math.min(memory.bytes(), table.bytes()));
    List<Supplier<BatchReader>> parts = List.of(() -> table.results(execution), this::overflowed);
    return Readers.onClose(Readers.concat(parts, Supplier::get), this::close);
  }

  private BatchReader overflowed() {
    if (overflow == null) {
      return Readers.EMPTY;
    }
    table = new GroupTable(grouping);
    memory.close();
    Aggregation firstRow =
        new Aggregation(StandardAggregates.min(Type.BIGINT), List.of(grouping.inputTypes().size()));
    GroupBySpec numbered =
        new GroupBySpec(
            numberedTypes(),
            grouping.keys(),
            ImmutableList.<Aggregation>builder()
                .addAll(grouping.aggregations())
                .add(firstRow)
                .build());
    int width = grouping.outputTypes().size();
    BatchReader groups =
        Sorter.sort(
            ClusteredGroups.sortedByKeys(overflow.sorted(), numbered, execution),
            execution,
            RowOrder.ascending(numbered.outputTypes(), List.of(width)),
            Long.MAX_VALUE);
    overflow.close();
    List<Integer> columns = IntStream.range(0, width).boxed().toList();
    return Readers.map(groups, batch -> batch.select(columns));
  }

  @Override
  public void close() {
    memory.close();
    if (overflow != null) {
      overflow.close();
    }
  }
}
