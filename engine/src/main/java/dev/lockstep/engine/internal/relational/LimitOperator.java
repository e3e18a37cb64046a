package dev.lockstep.engine.internal.relational;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.RowLimit;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Skips some rows, returns some, and reads no further. */
public record LimitOperator(Operator input, RowLimit limit) implements Operator {
  @Override
  public List<Type> types() {
    return input.types();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    long start = limit.start(execution);
    long end = limit.end(execution);
    return start == end ? Readers.EMPTY : new Reader(input.open(execution, range), start, end);
  }

  /** Counts the rows of one run. */
  private static final class Reader implements BatchReader {
    private final BatchReader input;
    private final long start;
    private final long end;
    private long position;

    Reader(BatchReader input, long start, long end) {
      this.input = input;
      this.start = start;
      this.end = end;
    }

    @Override
    public @Nullable Batch next() {
      while (position < end) {
        Batch batch = input.next();
        if (batch == null) {
          return null;
        }
        long from = Math.max(0, start - position);
        long to = Math.min(batch.size(), end - position);
        position += batch.size();
        if (from < to) {
          return batch.slice((int) from, (int) to);
        }
      }
      return null;
    }

    @Override
    public void close() {
      input.close();
    }
  }
}
