package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.internal.Execution;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A position among those rows of an input that have a time. */
final class TimedRows {
  private final BatchReader reader;
  private final int timeColumn;
  private final Execution execution;
  private final @Nullable Consumer<Batch> timeless;
  private Batch batch = new Batch(0);
  private long[] times = {};
  private int row;
  private boolean ended;
  private long lastTimeOfEarlierBatch = Long.MIN_VALUE;

  /** The rows with a NULL time go to {@code timeless}, if it is given. */
  TimedRows(
      BatchReader reader, int timeColumn, Execution execution, @Nullable Consumer<Batch> timeless) {
    this.reader = reader;
    this.timeColumn = timeColumn;
    this.execution = execution;
    this.timeless = timeless;
  }

  /** Returns whether a row remains, moving to the next batch if this one is used up. */
  boolean hasRow() {
    while (row == batch.size() && !ended) {
      execution.checkCancelled();
      Batch next = reader.next();
      if (next == null) {
        ended = true;
        reader.close();
      } else {
        lastTimeOfEarlierBatch = lastTimeRead();
        batch = withoutNullTimes(next);
        times = TimeSearch.of(batch, timeColumn);
        row = 0;
      }
    }
    return !ended;
  }

  /** Stops reading before the end. */
  void close() {
    ended = true;
    reader.close();
  }

  Batch batch() {
    return batch;
  }

  long[] times() {
    return times;
  }

  int row() {
    return row;
  }

  long time() {
    return times[row];
  }

  /** Returns the time of the row before this position, or the least long. */
  long lastTimeRead() {
    return row > 0 ? times[row - 1] : lastTimeOfEarlierBatch;
  }

  void moveTo(int newRow) {
    row = newRow;
  }

  private Batch withoutNullTimes(Batch rows) {
    boolean[] nulls = rows.column(timeColumn).nulls();
    if (nulls == null) {
      return rows;
    }
    int[] timed = new int[rows.size()];
    int[] others = new int[rows.size()];
    int count = 0;
    for (int i = 0; i < rows.size(); i++) {
      if (nulls[i]) {
        others[i - count] = i;
      } else {
        timed[count++] = i;
      }
    }
    if (count == rows.size()) {
      return rows;
    }
    if (timeless != null) {
      timeless.accept(rows.gather(others, rows.size() - count));
    }
    return rows.gather(timed, count);
  }
}
