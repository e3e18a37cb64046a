package dev.lockstep.dialect.internal.scope;

import org.apache.calcite.sql.SqlSelect;

/**
 * Rewrites each SELECT in place, so that Calcite's validator and converter can take it from there.
 * A step belongs to one validator, and sees inner queries before outer ones.
 */
public interface SelectStep {
  /**
   * Runs before any name is resolved, with ORDER BY and LIMIT attached to the SELECT. This is the
   * last chance to make the query an aggregate, by giving it a GROUP BY.
   */
  default void beforeScopes(SqlSelect select) {}

  /**
   * Runs once FROM is validated and stars are expanded. A step must change the select list and the
   * ORDER BY list in place, and keep subquery nodes as they are.
   */
  default void afterFrom(SqlSelect select, FromClause from) {}
}
