package dev.lockstep.engine;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** A stream of batches, read by one thread at a time. Whoever opens it closes it. */
public interface BatchReader extends AutoCloseable {
  /**
   * Returns the next batch, or null at the end and ever after.
   *
   * @throws LockstepException if the input is bad or the query was stopped
   */
  @Nullable Batch next();

  /** Frees files, threads and memory. It may be called at any point, and more than once. */
  @Override
  default void close() {}

  /** Returns a reader of batches that are already in memory. */
  static BatchReader of(Iterable<Batch> batches) {
    Iterator<Batch> remaining = batches.iterator();
    return () -> remaining.hasNext() ? remaining.next() : null;
  }
}
