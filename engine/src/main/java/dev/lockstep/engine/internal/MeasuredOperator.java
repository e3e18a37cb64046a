package dev.lockstep.engine.internal;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Adds up the rows of an operator and the time spent in it and its inputs, over all threads. */
public final class MeasuredOperator implements Operator {
  private final Operator input;
  private final LongAdder rows = new LongAdder();
  private final LongAdder nanos = new LongAdder();

  public MeasuredOperator(Operator input) {
    this.input = input;
  }

  public long rows() {
    return rows.sum();
  }

  public long nanos() {
    return nanos.sum();
  }

  @Override
  public List<Type> types() {
    return input.types();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    BatchReader reader = timed(() -> input.open(execution, range));
    BatchReader counted =
        () -> {
          Batch batch = this.<@Nullable Batch>timed(reader::next);
          rows.add(batch == null ? 0 : batch.size());
          return batch;
        };
    return Readers.onClose(counted, reader::close);
  }

  private <T extends @Nullable Object> T timed(Supplier<T> work) {
    long start = System.nanoTime();
    try {
      return work.get();
    } finally {
      nanos.add(System.nanoTime() - start);
    }
  }

  @Override
  public @Nullable Timeline timeline() {
    return input.timeline();
  }
}
