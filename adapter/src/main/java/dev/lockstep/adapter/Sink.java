package dev.lockstep.adapter;

import dev.lockstep.engine.Column;
import java.util.List;

/**
 * A table that takes new rows. A {@link Source} that implements this too can be the target of
 * {@code INSERT}; after a commit it must either show the new rows or stop being {@linkplain
 * Source#isCurrent current}.
 */
public interface Sink {
  /** Returns the columns of a new row. One that a statement leaves out is NULL. */
  List<Column> columns();

  /**
   * Returns the index of a column by which the rows of each statement must ascend, or -1 to take
   * them as they come. Lockstep sorts them, keeps the order of ties, and refuses NULL there.
   */
  default int sortColumn() {
    return -1;
  }

  /**
   * Starts taking the rows of one statement, or of one batch of a prepared statement. Several
   * connections may do so at once.
   *
   * @param checkCancelled throws if the statement should stop; call it during any long wait
   */
  SinkWriter begin(Runnable checkCancelled);
}
