package dev.lockstep.session.internal.command;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import java.util.List;

/** What running a statement gives: rows or a count. */
public sealed interface StatementOutcome {
  /**
   * A result, computed as it is read. The caller closes the reader.
   *
   * @param timeColumn the column that carries the result's timeline, or -1
   */
  record Rows(List<Column> columns, int timeColumn, BatchReader reader)
      implements StatementOutcome {}

  /** The number of rows that a statement wrote; 0 for one that only defines something. */
  record Count(long rows) implements StatementOutcome {}
}
