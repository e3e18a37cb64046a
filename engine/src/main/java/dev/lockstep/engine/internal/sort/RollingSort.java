package dev.lockstep.engine.internal.sort;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Readers;
import org.jspecify.annotations.Nullable;

/**
 * Stably sorts rows that are near the order of time, without holding them all. Each round sorts
 * some, returns those that no later row can precede, and hands the rest to the next round.
 */
public final class RollingSort implements BatchReader {
  /** A round covers so many times the lateness, so that few rows are sorted twice. */
  public static final int ROUND_LENGTH = 4;

  private static final int LEAST_BATCHES_PER_ROUND = 4;

  private final BatchReader input;
  private final Execution execution;
  private final RowOrder order;
  private final int time;
  private final long lateness;
  private BatchReader round = Readers.EMPTY;
  private Sorter nextRound;
  private boolean isLastRound;

  /** The rounds before this one have returned all rows earlier than this. */
  private long returned = Long.MIN_VALUE;

  /** No row that is yet to be read is earlier than this. */
  private long settled = Long.MIN_VALUE;

  /**
   * Creates the reader.
   *
   * @param order its first key is an ascending time that is never NULL
   * @param lateness by how much at most a row's time is less than that of any row before it
   */
  public RollingSort(BatchReader input, Execution execution, RowOrder order, long lateness) {
    this.input = input;
    this.execution = execution;
    this.order = order;
    this.time = order.keys().get(0).column();
    this.lateness = lateness;
    this.nextRound = new Sorter(execution, order);
  }

  @Override
  public @Nullable Batch next() {
    for (Batch batch = nextSorted(); batch != null; batch = nextSorted()) {
      if (timeOf(batch, 0) < returned) {
        throw misplacedRow();
      }
      int end = settledRows(batch);
      if (end < batch.size()) {
        nextRound.add(batch.slice(end, batch.size()));
      }
      if (end > 0) {
        return batch.slice(0, end);
      }
    }
    return null;
  }

  private int settledRows(Batch sorted) {
    if (timeOf(sorted, sorted.size() - 1) < settled || isLastRound) {
      return sorted.size();
    }
    int count = 0;
    while (timeOf(sorted, count) < settled) {
      count++;
    }
    return count;
  }

  private @Nullable Batch nextSorted() {
    Batch batch = round.next();
    while (batch == null && !isLastRound) {
      round.close();
      returned = settled;
      isLastRound = !fillRound();
      round = Readers.onClose(nextRound.sorted(), nextRound::close);
      nextRound = new Sorter(execution, order);
      batch = round.next();
    }
    return batch;
  }

  /** Returns false if the input has ended. */
  private boolean fillRound() {
    long length = LongMath.saturatedMultiply(ROUND_LENGTH, lateness);
    long end = Long.MAX_VALUE;
    int batches = 0;
    for (Batch batch = input.next(); batch != null; batch = input.next()) {
      nextRound.add(batch);
      settled =
          Math.max(settled, LongMath.saturatedSubtract(timeOf(batch, batch.size() - 1), lateness));
      end = Math.min(end, LongMath.saturatedAdd(settled, length));
      if (++batches >= LEAST_BATCHES_PER_ROUND && settled > end) {
        return true;
      }
    }
    return false;
  }

  private long timeOf(Batch batch, int row) {
    LongVector times = (LongVector) batch.column(time);
    if (times.isNull(row)) {
      throw misplacedRow();
    }
    return times.values()[row];
  }

  private static LockstepException misplacedRow() {
    return new LockstepException(
        Code.STORAGE, "A file holds a time that its statistics rule out; write the file again");
  }

  @Override
  public void close() {
    isLastRound = true;
    try (input) {
      round.close();
      nextRound.close();
    }
  }
}
