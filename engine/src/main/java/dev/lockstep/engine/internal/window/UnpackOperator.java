package dev.lockstep.engine.internal.window;

import static java.util.Objects.requireNonNull;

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
        PackedRows packed = (PackedRows) requireNonNull(batch.column(column).get(nextRow));
        for (@Nullable Object[] values : packed.rows()) {
          for (int i = 0; i < batch.width(); i++) {
            output.column(i).addFrom(batch.column(i), nextRow);
          }
          for (int i = 0; i < values.length; i++) {
            output.column(batch.width() + i).add(values[i]);
          }
          output.endRow();
        }
      }
      return output.build();
    }

    @Override
    public void close() {
      groups.close();
    }
  }
}
