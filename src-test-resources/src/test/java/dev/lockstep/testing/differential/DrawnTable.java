package dev.lockstep.testing.differential;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A query, or the name of a table, view or CTE.
 *
 * @param ids if not 0, there is a further column {@code id} with distinct values from 1 to this
 * @param time a column in which no time occurs twice, so that a time join has no ties
 */
record DrawnTable(String sql, List<TypedSql> columns, long ids, @Nullable String time) {
  DrawnTable withSql(String text) {
    return new DrawnTable(text, columns, ids, time);
  }
}
