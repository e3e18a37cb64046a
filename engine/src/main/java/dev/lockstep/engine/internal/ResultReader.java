package dev.lockstep.engine.internal;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads the result of a whole plan. A query starts only when the budget has room for its batches in
 * flight, counts for the batch that its consumer has, and gives all back after its last row.
 */
public final class ResultReader implements BatchReader {
  /** Batches of text are sized by the heap, so what is in flight follows the budget. */
  private static final int STARTS_IN_BUDGET = 48;

  private static final long MOST_STARTING_BYTES = 8 << 20;
  private static final long SHARED_TEXT_BYTES = 2 << 20;

  private final Execution execution;
  private final MemoryPool.Reservation memory;
  private BatchReader rows = Readers.EMPTY;
  private boolean closed;

  private ResultReader(Execution execution) {
    this.execution = execution;
    this.memory = execution.memory().reserveBuffers("The query");
    execution.beginResult();
  }

  /** Opens the top operator of a plan, perhaps after waiting for memory. */
  public static BatchReader open(Operator root, Execution execution) {
    ResultReader result = new ResultReader(execution);
    try {
      result.memory.resize(
          Math.min(MOST_STARTING_BYTES, execution.memory().budgetLimit() / STARTS_IN_BUDGET));
      result.rows = ParallelReader.open(root, execution);
      return result;
    } catch (RuntimeException | Error e) {
      result.close();
      throw e;
    }
  }

  @Override
  public @Nullable Batch next() {
    Batch batch = rows.next();
    if (batch == null) {
      close();
    } else {
      // The operators below keep about as much again.
      memory.settle(
          2 * Footprint.arrayBytes(batch) + Footprint.textBytes(batch, SHARED_TEXT_BYTES));
    }
    return batch;
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try (memory) {
      rows.close();
    } finally {
      rows = Readers.EMPTY;
      execution.endResult();
    }
  }
}
