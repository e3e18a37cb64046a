package dev.lockstep.engine.internal.relational;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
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
  private static final int INDEX_BYTES_PER_ROW = 2 * Integer.BYTES;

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
    int id = index.find(evaluate(bind(values, execution), new Batch(1)));
    return id == KeyTable.ABSENT
        ? Readers.EMPTY
        : Readers.slices(execution, index.starts[id], index.starts[id + 1], rows::slice);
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
    private final KeyTable ids = new KeyTable(keys.stream().map(Expression::type).toList());
    private @Nullable Batch rows;
    private int[] starts = {};

    Index(Execution execution) {
      MemoryPool.Reservation memory = execution.memory().reserve("The subquery");
      List<Expression.Evaluator> evaluators = bind(keys, execution);
      List<Batch> batches = new ArrayList<>();
      List<int[]> batchIds = new ArrayList<>();
      long bytes = 0;
      try (BatchReader reader = ParallelReader.open(input, execution)) {
        for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
          int[] rowIds = new int[batch.size()];
          ids.add(evaluate(evaluators, batch), rowIds);
          batches.add(batch);
          batchIds.add(rowIds);
          bytes += 2 * batch.bytes() + (long) INDEX_BYTES_PER_ROW * batch.size();
          if (!memory.tryResize(bytes + ids.bytes())) {
            memory.close();
            return;
          }
        }
      }
      Batch all = Readers.combine(input.types(), batches);
      batches.clear();
      rows = all.gather(cluster(batchIds, all.size()), all.size());
      memory.resize(bytes / 2 + ids.bytes());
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
