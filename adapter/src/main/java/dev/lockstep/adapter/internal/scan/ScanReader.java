package dev.lockstep.adapter.internal.scan;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Prefixes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes a source's batches fit an operator's contract: within the range, not empty and not too
 * long. A batch that already fits is passed on as it is.
 */
final class ScanReader implements BatchReader {
  private final BatchReader input;
  private final List<Integer> output;
  private final int time;
  private final TimeRange range;
  private final boolean resident;
  private final Execution execution;

  private Batch current = new Batch(0);
  private int position;
  private int end;
  private boolean begun;
  private boolean finished;

  /**
   * Creates a reader of the output columns, which are the input's first ones.
   *
   * @param time the input's ascending time column, or -1 to pass on all rows
   * @param resident whether the batches are a table's own memory
   */
  ScanReader(
      BatchReader input,
      List<Integer> output,
      int time,
      TimeRange range,
      boolean resident,
      Execution execution) {
    this.resident = resident;
    this.input = input;
    this.output = output;
    this.time = range.isAll() ? -1 : time;
    this.range = range;
    this.execution = execution;
  }

  @Override
  public @Nullable Batch next() {
    execution.checkCancelled();
    while (position == end) {
      Batch batch = finished ? null : input.next();
      if (batch == null) {
        finished = true;
        return null;
      }
      accept(batch);
    }
    int from = position;
    position += Math.min(end - from, execution.batchSize());
    return resident && from == 0 ? Prefixes.of(current, position) : current.slice(from, position);
  }

  private void accept(Batch batch) {
    position = 0;
    end = batch.size();
    if (time >= 0 && end > 0) {
      long[] times = ((LongVector) batch.column(time)).values();
      // Reading a time is a cache miss in a batch that a sparse join only passes over.
      if (!begun) {
        position = SortedTimes.firstAtOrAfter(times, end, range.first());
        begun = position < end;
      }
      if (range.last() < Long.MAX_VALUE && times[end - 1] > range.last()) {
        end = SortedTimes.firstAtOrAfter(times, end, range.last() + 1);
        finished = true;
      }
    }
    current = batch.width() == output.size() ? batch : batch.select(output);
  }

  @Override
  public void close() {
    finished = true;
    position = end;
    input.close();
  }
}
