package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.ParallelReader;
import dev.lockstep.engine.internal.expression.Constant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes on its input, or one row of constants if the input has no rows. */
public record DefaultRowOperator(Operator input, List<Expression> row) implements Operator {
  @Override
  public List<Type> types() {
    return input.types();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    BatchReader rows = ParallelReader.open(input, execution);
    return new BatchReader() {
      private boolean started;

      @Override
      public @Nullable Batch next() {
        Batch batch = rows.next();
        if (batch == null && !started) {
          BatchBuilder constants = new BatchBuilder(types(), 1);
          constants.addRow(row.stream().map(value -> Constant.valueOf(value, execution)).toArray());
          batch = constants.build();
        }
        started = true;
        return batch;
      }

      @Override
      public void close() {
        rows.close();
      }
    };
  }
}
