package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Expression.Evaluator;

/**
 * Evaluates an expression on some rows of a batch only. That saves work, and keeps a guarded
 * expression from failing, as in {@code b <> 0 AND a / b > 1}. Rows are given in ascending order.
 */
final class SubsetEvaluator {
  private static final long[] NO_VALUES = {};

  private final ScalarExpression expression;
  private final Evaluator evaluator;
  private int[] positions = {};

  SubsetEvaluator(Expression expression, Execution execution) {
    this.expression = (ScalarExpression) expression;
    this.evaluator = expression.bind(execution);
  }

  /** Returns the numbers of all rows, in the given array if it is long enough. */
  static int[] allRows(int[] reusable, int size) {
    int[] rows = reusable.length < size ? new int[size] : reusable;
    for (int row = 0; row < size; row++) {
      rows[row] = row;
    }
    return rows;
  }

  /** Returns one value for each of the rows. */
  Vector evaluate(Batch batch, int[] rows, int count) {
    return evaluator.evaluate(narrow(batch, rows, count));
  }

  /**
   * Writes the rows of the whole batch for which the expression is true, and returns their number.
   */
  int selectFromAll(Batch batch, int[] rows) {
    return evaluator.select(batch, rows);
  }

  /** Keeps the rows for which the expression is true, and returns how many there are. */
  int retain(Batch batch, int[] rows, int count) {
    int selected = select(batch, rows, count);
    for (int i = 0; i < selected; i++) {
      rows[i] = rows[positions[i]];
    }
    return selected;
  }

  /** Moves the rows for which the expression is true to another array, and returns their number. */
  int extract(Batch batch, int[] rows, int count, int[] extracted) {
    int selected = select(batch, rows, count);
    int kept = 0;
    int from = 0;
    for (int i = 0; i < selected; i++) {
      int position = positions[i];
      extracted[i] = rows[position];
      while (from < position) {
        rows[kept++] = rows[from++];
      }
      from++;
    }
    System.arraycopy(rows, from, rows, kept, count - from);
    return selected;
  }

  private int select(Batch batch, int[] rows, int count) {
    if (positions.length < count) {
      positions = new int[batch.size()];
    }
    return evaluator.select(narrow(batch, rows, count), positions);
  }

  private Batch narrow(Batch batch, int[] rows, int count) {
    if (count == batch.size()) {
      return batch;
    }
    Vector unread = new LongVector(NO_VALUES, null, count);
    Vector[] columns = new Vector[batch.width()];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = expression.reads(i) ? batch.column(i).gather(rows, count) : unread;
    }
    return new Batch(count, columns);
  }
}
