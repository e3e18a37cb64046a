package dev.lockstep.engine.internal.window;

import com.google.common.collect.ImmutableList;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.ParallelReader;
import dev.lockstep.engine.internal.function.PackedRows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Repeats each row once for each of the rows that an aggregate such as TOP has packed into one of
 * its columns. The output has the input's columns and then those of the packed rows.
 *
 * <p>The rows of a whole window come as a {@link Batch}, and get a first column that tells the
 * window from its neighbours. NULL stands for one row of NULLs.
 */
public record UnpackOperator(Operator input, int column, List<Type> packedTypes)
    implements Operator {

  @Override
  public List<Type> types() {
    return ImmutableList.<Type>builder().addAll(input.types()).addAll(packedTypes).build();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return new Reader(execution, ParallelReader.open(input, execution));
  }

  /** Unpacks about a batch of rows at a time. */
  private final class Reader extends SlicingReader {
    private final BatchReader groups;
    private @Nullable Batch batch = new Batch(0);
    private int nextRow;
    private long windows;

    Reader(Execution execution, BatchReader groups) {
      super(execution);
      this.groups = groups;
    }

    @Override
    @Nullable Batch produce() {
      if (batch != null && nextRow == batch.size()) {
        batch = groups.next();
        nextRow = 0;
      }
      if (batch == null) {
        return null;
      }
      BatchBuilder output = new BatchBuilder(types(), batch.size());
      for (; nextRow < batch.size() && output.size() < execution.batchSize(); nextRow++) {
        Object packed = batch.column(column).get(nextRow);
        if (packed instanceof Batch rows) {
          for (int row = 0; row < rows.size(); row++) {
            repeat(batch, output).column(batch.width()).addLong(windows);
            for (int i = 0; i < rows.width(); i++) {
              output.column(batch.width() + 1 + i).addFrom(rows.column(i), row);
            }
            output.endRow();
          }
          windows++;
        } else if (packed instanceof PackedRows few) {
          for (@Nullable Object[] values : few.rows()) {
            add(values, batch, output);
          }
        } else {
          add(new Object[packedTypes.size()], batch, output);
        }
      }
      return output.build();
    }

    private void add(@Nullable Object[] values, Batch source, BatchBuilder output) {
      repeat(source, output);
      for (int i = 0; i < values.length; i++) {
        output.column(source.width() + i).add(values[i]);
      }
      output.endRow();
    }

    private BatchBuilder repeat(Batch source, BatchBuilder output) {
      for (int i = 0; i < source.width(); i++) {
        output.column(i).addFrom(source.column(i), nextRow);
      }
      return output;
    }

    @Override
    public void close() {
      groups.close();
    }
  }
}
