package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import java.util.Arrays;
import java.util.List;

/** AND or OR, from left to right: each operand sees only the rows that are still undecided. */
final class JunctionExpression extends ScalarExpression {
  private final List<Expression> operands;

  /** The value of an operand that decides the result: 0 for AND, 1 for OR. */
  private final long decisive;

  JunctionExpression(boolean conjunction, List<Expression> operands) {
    super(Type.BOOLEAN, operands);
    this.operands = operands;
    this.decisive = conjunction ? 0 : 1;
  }

  @Override
  Evaluator evaluator(Execution execution) {
    List<SubsetEvaluator> parts =
        operands.stream().map(operand -> new SubsetEvaluator(operand, execution)).toList();
    return new Evaluator() {
      private int[] open = {};

      @Override
      public int select(Batch batch, int[] rows) {
        int count = batch.size();
        if (decisive == 0) {
          for (int i = 0; i < parts.size() && count > 0; i++) {
            count =
                i == 0
                    ? parts.get(0).selectFromAll(batch, rows)
                    : parts.get(i).retain(batch, rows, count);
          }
          return count;
        }
        return Evaluator.super.select(batch, rows);
      }

      @Override
      public Vector evaluate(Batch batch) {
        int size = batch.size();
        long[] truths = new long[size];
        Arrays.fill(truths, decisive ^ 1);
        boolean[] nulls = null;
        open = SubsetEvaluator.allRows(open, size);
        int count = size;
        for (int i = 0; i < parts.size() && count > 0; i++) {
          Vector part = parts.get(i).evaluate(batch, open, count);
          if (part.nulls() != null) {
            nulls = nulls == null ? new boolean[size] : nulls;
            for (int position = 0; position < count; position++) {
              nulls[open[position]] |= part.isNull(position);
            }
          }
          count = decide(part, open, truths);
        }
        for (int row = 0; nulls != null && row < size; row++) {
          nulls[row] &= truths[row] != decisive;
        }
        return new LongVector(truths, nulls, size);
      }
    };
  }

  /** Records the rows that an operand decides, and returns how many remain open. */
  private int decide(Vector part, int[] open, long[] truths) {
    long[] values = VectorCall.longs(part);
    boolean[] nulls = part.nulls();
    int kept = 0;
    for (int position = 0; position < part.size(); position++) {
      int row = open[position];
      long value = nulls != null && nulls[position] ? decisive ^ 1 : values[position];
      truths[row] = value;
      open[kept] = row;
      kept += (int) (value ^ decisive);
    }
    return kept;
  }
}
