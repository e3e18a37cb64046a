package dev.lockstep.session.internal.command;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import java.util.List;
import java.util.Map;

/** What running a statement gives: rows or a count. */
public sealed interface StatementOutcome {
  /**
   * A result, computed as it is read. The caller closes the reader.
   *
   * @param timeColumn the column that carries the result's timeline, or -1
   * @param elementTypes for each column that holds arrays, by its index, the type of the elements
   */
  record Rows(
      List<Column> columns, int timeColumn, BatchReader reader, Map<Integer, Type> elementTypes)
      implements StatementOutcome {
    public Rows(List<Column> columns, int timeColumn, BatchReader reader) {
      this(columns, timeColumn, reader, Map.of());
    }
  }

  /** The number of rows that a statement wrote; 0 for one that only defines something. */
  record Count(long rows) implements StatementOutcome {}
}
