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
  private final LongAdder rows;
  private final LongAdder nanos;

  public MeasuredOperator(Operator input) {
    this(input, new LongAdder(), new LongAdder());
  }

  private MeasuredOperator(Operator input, LongAdder rows, LongAdder nanos) {
    this.input = input;
    this.rows = rows;
    this.nanos = nanos;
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

  @Override
  public Operator hinted(Supplier<List<ColumnHint>> hints) {
    return new MeasuredOperator(input.hinted(hints), rows, nanos);
  }

  @Override
  public Summary.@Nullable Split summarized(List<Summary> summaries) {
    Summary.Split split = input.summarized(summaries);
    return split == null
        ? null
        : new Summary.Split(split.stated(), new MeasuredOperator(split.rest(), rows, nanos));
  }
}
