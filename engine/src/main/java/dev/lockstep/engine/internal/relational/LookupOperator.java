package dev.lockstep.engine.internal.relational;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.ParallelReader;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.expression.Constant;
import dev.lockstep.engine.internal.key.KeyTable;
import dev.lockstep.engine.internal.sort.SpillFile;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a correlated subquery from reading its whole input for every outer row. It indexes the
 * input once per statement, and each run returns the rows whose keys have that run's values. An
 * index that does not fit in memory goes to disk. It may then return other rows too, so the keys
 * must still be checked above it.
 */
public final class LookupOperator implements Operator {
  private static final int INDEX_BYTES_PER_ROW = 2 * Integer.BYTES;

  private final Operator input;
  private final List<Expression> keys;
  private final List<Expression> values;
  private final @Nullable Range range;

  /**
   * Bounds on a column of longs, which narrow the search if the column ascends within each key.
   *
   * @param low like {@code high}, an expression of the column's type that reads no column
   */
  public record Range(int column, @Nullable Expression low, @Nullable Expression high) {}

  /**
   * Creates a lookup in an input that is the same in every run.
   *
   * @param values for each key, an expression of the same type that reads no column
   */
  public LookupOperator(
      Operator input, List<Expression> keys, List<Expression> values, @Nullable Range range) {
    this.range = range;
    this.input = input;
    this.keys = keys;
    this.values = values;
  }

  @Override
  public List<Type> types() {
    return input.types();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange part) {
    Execution statement = execution.statement();
    Index index = statement.shared(this, Index.class, () -> new Index(statement));
    Batch rows = index.rows;
    SpilledIndex spilled = index.spilled;
    if (rows == null && spilled == null) {
      return input.open(execution, part);
    }
    Batch key = evaluate(bind(values, execution), new Batch(1));
    if (spilled != null) {
      return spilled.find(key);
    }
    int id = index.find(key);
    if (id == KeyTable.ABSENT || rows == null) {
      return Readers.EMPTY;
    }
    int from = index.starts[id];
    int to = index.starts[id + 1];
    long[] times = index.ascending;
    if (range != null && times != null) {
      if (range.low != null && Constant.valueOf(range.low, execution) instanceof Long low) {
        from = search(times, from, to, low, 0);
      }
      if (range.high != null && Constant.valueOf(range.high, execution) instanceof Long high) {
        to = search(times, from, to, high, 1);
      }
    }
    return Readers.slices(execution, from, to, rows::slice);
  }

  /**
   * Returns the first of some rows that is not before a time, or if {@code past} is 1, after it.
   */
  private static int search(long[] times, int from, int to, long time, int past) {
    int low = from;
    for (int high = to; low < high; ) {
      int middle = (low + high) >>> 1;
      if (Long.compare(times[middle], time) < past) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static List<Expression.Evaluator> bind(
      List<Expression> expressions, Execution execution) {
    return expressions.stream().map(expression -> expression.bind(execution)).toList();
  }

  private static Batch evaluate(List<Expression.Evaluator> evaluators, Batch rows) {
    Vector[] columns = new Vector[evaluators.size()];
    Arrays.setAll(columns, i -> evaluators.get(i).evaluate(rows));
    return new Batch(rows.size(), columns);
  }

  /** The input's rows, clustered by key. It lasts as long as the statement. */
  private final class Index {
    private KeyTable ids = newKeyTable();
    private @Nullable SpilledIndex spilled;
    private @Nullable Batch rows;
    private int[] starts = {};

    /** The column of the range, if it ascends within each key. */
    private long @Nullable [] ascending;

    Index(Execution execution) {
      MemoryPool.Reservation memory = execution.memory().reserve("The subquery");
      execution.atEnd(memory::close);
      List<Expression.Evaluator> evaluators = bind(keys, execution);
      List<Batch> batches = new ArrayList<>();
      List<int[]> batchIds = new ArrayList<>();
      Footprint footprint = new Footprint(execution);
      long indexBytes = 0;
      try (BatchReader reader = ParallelReader.open(input, execution)) {
        for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
          int[] rowIds = new int[batch.size()];
          ids.add(evaluate(evaluators, batch), rowIds);
          batches.add(footprint.keep(batch));
          batchIds.add(rowIds);
          indexBytes += (long) INDEX_BYTES_PER_ROW * batch.size();
          long keyBytes = ids.bytes() + ids.growthBytes(batch.size());
          if (!memory.tryResize(footprint.bytesWithCopy() + indexBytes + keyBytes)) {
            ids = newKeyTable();
            batchIds.clear();
            memory.settle(footprint.bytes());
            spill(batches, memory, reader, execution);
            return;
          }
        }
      }
      Batch all = Readers.combine(input.types(), batches);
      batches.clear();
      rows = all.gather(cluster(batchIds, all.size()), all.size());
      if (range != null
          && rows.column(range.column) instanceof LongVector times
          && ascends(times)) {
        ascending = times.values();
      }
      memory.settle(footprint.bytes() + indexBytes / 2 + ids.bytes());
    }

    private boolean ascends(LongVector times) {
      for (int id = 0; id + 1 < starts.length; id++) {
        for (int row = starts[id] + 1; row < starts[id + 1]; row++) {
          if (times.values()[row] < times.values()[row - 1]) {
            return false;
          }
        }
      }
      return times.nulls() == null;
    }

    private KeyTable newKeyTable() {
      return new KeyTable(keys.stream().map(Expression::type).toList());
    }

    /**
     * Indexes the rows so far and the rest on disk, unless they are of a kind that cannot go there.
     */
    private void spill(
        List<Batch> batches, MemoryPool.Reservation memory, BatchReader rest, Execution execution) {
      Deque<Batch> held = new ArrayDeque<>(batches);
      batches.clear();
      long share = memory.bytes() / held.size();
      BatchReader all =
          () -> {
            Batch batch = held.poll();
            memory.settle(share * held.size());
            return batch != null ? batch : rest.next();
          };
      if (SpillFile.canHold(types())) {
        List<Expression.Evaluator> evaluators = bind(keys, execution);
        spilled = new SpilledIndex(all, types(), batch -> evaluate(evaluators, batch), execution);
      }
      memory.close();
    }

    /**
     * Returns the rows in the order of their ids, by a counting sort that also fills the starts.
     */
    private int[] cluster(List<int[]> batchIds, int size) {
      starts = new int[ids.size() + 1];
      batchIds.forEach(rowIds -> Arrays.stream(rowIds).forEach(id -> starts[id + 1]++));
      for (int id = 1; id < starts.length; id++) {
        starts[id] += starts[id - 1];
      }
      int[] next = starts.clone();
      int[] order = new int[size];
      int row = 0;
      for (int[] rowIds : batchIds) {
        for (int id : rowIds) {
          order[next[id]++] = row++;
        }
      }
      return order;
    }

    synchronized int find(Batch key) {
      int[] id = new int[1];
      ids.find(key, id);
      return id[0];
    }
  }
}
