package dev.lockstep.dialect.internal.scope;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.validate.SqlValidator;
import org.jspecify.annotations.Nullable;

/** What a {@link SelectStep} can ask of the validator that runs it. */
public interface SelectValidator extends SqlValidator {
  Language language();

  /** Returns whether a node is a call of an aggregate function, with or without FILTER. */
  boolean isAggregateCall(SqlNode node);

  /** Returns what a validated join or table in FROM offers. */
  FromClause sideOf(SqlJoin join, boolean right);

  /** Returns whether an expression has an aggregate in it, not counting those with OVER. */
  default boolean hasAggregate(@Nullable SqlNode expression) {
    return SyntaxTrees.contains(expression, this::isAggregateCall);
  }

  /** Returns whether a query has HAVING, or an aggregate in its select list or ORDER BY. */
  default boolean aggregates(SqlSelect select) {
    return select.getHaving() != null
        || hasAggregate(select.getSelectList())
        || hasAggregate(select.getOrderList());
  }
}
