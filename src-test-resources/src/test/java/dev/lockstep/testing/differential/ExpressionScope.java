package dev.lockstep.testing.differential;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an expression may use.
 *
 * @param own the columns of its query, or the keys of its groups
 * @param outer the columns and aggregates of the queries around that
 * @param tables what a subquery can name in FROM
 * @param nesting how many more levels of subqueries there may be
 * @param ungrouped the scope of an aggregate's arguments, or null where there can be no aggregate
 * @param windows null where there can be no OVER
 */
record ExpressionScope(
    List<TypedSql> own,
    List<TypedSql> outer,
    List<DrawnTable> tables,
    int nesting,
    @Nullable ExpressionScope ungrouped,
    @Nullable RandomWindows windows) {

  /** Returns the scope of a query that has no FROM yet. */
  static ExpressionScope of(List<TypedSql> outer, List<DrawnTable> tables, int nesting) {
    return new ExpressionScope(List.of(), outer, tables, nesting, null, null);
  }

  ExpressionScope over(List<TypedSql> columns) {
    return new ExpressionScope(columns, outer, tables, nesting, null, null);
  }

  ExpressionScope groupedBy(List<TypedSql> keys) {
    return new ExpressionScope(keys, outer, tables, nesting, this, null);
  }

  ExpressionScope with(RandomWindows overs) {
    return new ExpressionScope(own, outer, tables, nesting, ungrouped, overs);
  }

  ExpressionScope withoutSubqueries() {
    return new ExpressionScope(own, outer, tables, 0, ungrouped, windows);
  }

  ExpressionScope uncorrelated() {
    return new ExpressionScope(own, List.of(), tables, nesting, ungrouped, windows);
  }

  /** Returns the scope in which a subquery here begins. */
  ExpressionScope inner() {
    List<TypedSql> visible = new ArrayList<>(outer);
    own.stream().filter(column -> column.sql().matches("\\w+\\.\\w+")).forEach(visible::add);
    return of(visible, tables, nesting - 1);
  }
}
