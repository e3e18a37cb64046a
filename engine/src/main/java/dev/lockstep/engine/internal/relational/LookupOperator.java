package dev.lockstep.engine.internal.relational;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.ParallelReader;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.key.KeyTable;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a correlated subquery from reading its whole input for every outer row. It indexes the
 * input once per statement, and each run returns the rows whose keys have that run's values. If the
 * index does not fit in memory it returns every row, so the keys must still be checked above it.
 */
public final class LookupOperator implements Operator {
  private static final int INDEX_BYTES_PER_ROW = 64;

  private final Operator input;
  private final List<Expression> keys;
  private final List<Expression> values;

  /**
   * Creates a lookup in an input that is the same in every run.
   *
   * @param values for each key, an expression of the same type that reads no column
   */
  public LookupOperator(Operator input, List<Expression> keys, List<Expression> values) {
    this.input = input;
    this.keys = keys;
    this.values = values;
  }

  @Override
  public List<Type> types() {
    return input.types();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    Execution statement = execution.statement();
    Index index = statement.shared(this, Index.class, () -> new Index(statement));
    Batch rows = index.rows;
    if (rows == null) {
      return input.open(execution, range);
    }
    int id = index.find(evaluate(values, new Batch(1), execution));
    return id == KeyTable.ABSENT
        ? Readers.EMPTY
        : Readers.slices(execution, index.starts[id], index.starts[id + 1], rows::slice);
  }

  private static Batch evaluate(List<Expression> expressions, Batch rows, Execution execution) {
    Vector[] columns = new Vector[expressions.size()];
    Arrays.setAll(columns, i -> expressions.get(i).bind(execution).evaluate(rows));
    return new Batch(rows.size(), columns);
  }

  /** The input's rows, clustered by key. It lasts as long as the statement. */
  private final class Index {
    private final KeyTable ids = new KeyTable(keys.stream().map(Expression::type).toList());
    private @Nullable Batch rows;
    private int[] starts = {};

    Index(Execution execution) {
      MemoryPool.Reservation memory = execution.memory().reserve("The subquery");
      List<Batch> batches = new ArrayList<>();
      long bytes = 0;
      try (BatchReader reader = ParallelReader.open(input, execution)) {
        for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
          batches.add(batch);
          bytes += 3 * batch.bytes() + (long) INDEX_BYTES_PER_ROW * batch.size();
          if (!memory.tryResize(bytes)) {
            memory.close();
            return;
          }
        }
      }
      cluster(batches, execution);
      memory.resize(bytes / 3 + ids.bytes());
    }

    private void cluster(List<Batch> batches, Execution execution) {
      Batch all = Readers.combine(input.types(), batches);
      int[] rowIds = new int[all.size()];
      ids.add(evaluate(keys, all, execution), rowIds);
      starts = new int[ids.size() + 1];
      for (int id : rowIds) {
        starts[id + 1]++;
      }
      Arrays.parallelPrefix(starts, Integer::sum);
      Vector numbers =
          new LongVector(Arrays.stream(rowIds).asLongStream().toArray(), null, all.size());
      int[] order =
          RowOrder.ascending(List.of(Type.BIGINT), List.of(0))
              .sort(new Batch(all.size(), numbers), execution::checkCancelled);
      rows = all.gather(order, order.length);
    }

    synchronized int find(Batch key) {
      int[] id = new int[1];
      ids.find(key, id);
      return id[0];
    }
  }
}
