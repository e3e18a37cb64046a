package dev.lockstep.adapter;

import dev.lockstep.engine.Batch;

/**
 * The rows of one statement on their way into a {@link Sink}. One thread calls it. Its methods
 * throw {@link dev.lockstep.engine.LockstepException} for what the user can act on.
 */
public interface SinkWriter extends AutoCloseable {
  /**
   * Takes one row or more, with the sink's columns. It may keep the batch, but shows no row yet.
   */
  void write(Batch rows);

  /** Stores and shows all the rows in one step. The statement succeeds if this returns. */
  void commit();

  /** Frees what it holds, and drops the rows unless they were committed. It is always called. */
  @Override
  void close();
}
