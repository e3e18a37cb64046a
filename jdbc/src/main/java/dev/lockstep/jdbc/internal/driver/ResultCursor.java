package dev.lockstep.jdbc.internal.driver;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.internal.Cancellation;
import org.jspecify.annotations.Nullable;

/**
 * Reads a result up to a number of rows. Unlike other readers it may be closed by any thread, which
 * stops a read in progress. It frees the query as soon as the last row is read or a read fails.
 */
public final class ResultCursor implements BatchReader {
  private final BatchReader reader;
  private final Cancellation cancellation;
  private long remaining;
  private @Nullable RuntimeException failure;

  /** Takes over the reader. A limit of 0 means none. */
  public ResultCursor(BatchReader reader, Cancellation cancellation, long limit) {
    this.reader = reader;
    this.cancellation = cancellation;
    this.remaining = limit == 0 ? Long.MAX_VALUE : limit;
  }

  /**
   * Fails again after a failure or an early close, so that no cut result passes for a whole one.
   */
  @Override
  public synchronized @Nullable Batch next() {
    if (failure != null) {
      throw failure;
    }
    if (remaining == 0) {
      return null;
    }
    try {
      cancellation.check();
      Batch batch = reader.next();
      int size = batch == null ? 0 : (int) Math.min(remaining, batch.size());
      remaining = batch == null ? 0 : remaining - size;
      return batch == null ? null : batch.slice(0, size);
    } catch (RuntimeException e) {
      failure = e;
      throw e;
    } finally {
      if (failure != null || remaining == 0) {
        reader.close();
      }
    }
  }

  @Override
  public void close() {
    cancellation.cancel();
    synchronized (this) {
      reader.close();
    }
  }
}
