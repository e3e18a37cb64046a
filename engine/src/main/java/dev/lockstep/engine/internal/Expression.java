package dev.lockstep.engine.internal;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;

/** A scalar expression over the columns of a batch. It is immutable, like an {@link Operator}. */
public interface Expression {
  Type type();

  /** Returns an evaluator for one run on one thread, which may keep scratch space and caches. */
  Evaluator bind(Execution execution);

  /** Computes an expression, a batch at a time. */
  interface Evaluator {
    /** Returns a value for every row. */
    Vector evaluate(Batch batch);

    /**
     * Writes the numbers of the rows where this BOOLEAN expression is true, in ascending order, and
     * returns how many there are. The array has room for every row.
     */
    default int select(Batch batch, int[] rows) {
      return trueRows(evaluate(batch), rows);
    }

    /** Does the same for a BOOLEAN vector. */
    static int trueRows(Vector result, int[] rows) {
      long[] values = ((LongVector) result).values();
      int count = 0;
      for (int row = 0; row < result.size(); row++) {
        rows[count] = row;
        count += result.isNull(row) ? 0 : (int) values[row];
      }
      return count;
    }
  }
}
