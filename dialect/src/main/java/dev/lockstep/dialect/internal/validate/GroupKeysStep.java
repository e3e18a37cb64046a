package dev.lockstep.dialect.internal.validate;

import static dev.lockstep.dialect.internal.Dialect.Switch.IMPLICIT_GROUP_BY;

import dev.lockstep.dialect.internal.join.JoinForm;
import dev.lockstep.dialect.internal.join.JoinMarker;
import dev.lockstep.dialect.internal.over.OverMarker;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.scope.SelectStep;
import dev.lockstep.dialect.internal.shorthand.AllColumns;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;

/**
 * Settles GROUP BY: supplies it where the plain select items imply it, and lets a column win over a
 * select item of the same name.
 */
final class GroupKeysStep implements SelectStep {
  private final LockstepValidator validator;
  private final Set<SqlSelect> implied = Collections.newSetFromMap(new IdentityHashMap<>());

  GroupKeysStep(LockstepValidator validator) {
    this.validator = validator;
  }

  @Override
  public void beforeScopes(SqlSelect select) {
    if (AllColumns.takeFromGroupBy(select)) {
      implied.add(select);
    }
    JoinForm join = JoinMarker.formOf(select.getFrom());
    boolean horizon = join != null && join.kind() == JoinForm.Kind.HORIZON;
    if (select.getGroup() == null
        && (horizon
            || (validator.language().has(IMPLICIT_GROUP_BY) && validator.aggregates(select)))) {
      select.setGroupBy(new SqlNodeList(select.getParserPosition()));
      implied.add(select);
    }
  }

  @Override
  public void afterFrom(SqlSelect select, FromClause from) {
    SqlNodeList keys = select.getGroup();
    if (keys != null && implied.contains(select)) {
      select.getSelectList().forEach(item -> addKeys(SqlUtil.stripAs(item), from, keys));
    } else if (!validator.language().has(IMPLICIT_GROUP_BY)) {
      SyntaxTrees.rewriteList(
          keys, key -> SyntaxTrees.rewrite(key, node -> qualified(node, select, from)));
    }
  }

  /** Adds the largest parts of an expression that mention columns outside any aggregate. */
  private void addKeys(SqlNode item, FromClause from, SqlNodeList keys) {
    SyntaxTrees.rewrite(
        item,
        node -> {
          if (validator.isAggregateCall(node)) {
            return node;
          }
          if (validator.hasAggregate(node) || OverMarker.occursIn(node)) {
            return null;
          }
          if (SyntaxTrees.identifiers(node).stream().anyMatch(name -> from.column(name) != null)
              && keys.stream().noneMatch(key -> key.equalsDeep(node, Litmus.IGNORE))) {
            keys.add(qualifyAll(node, from));
          }
          return node;
        });
  }

  /** Copies an expression with its columns qualified, so that no alias can capture them. */
  private static SqlNode qualifyAll(SqlNode expression, FromClause from) {
    return SyntaxTrees.rewrite(
        expression,
        node -> {
          FromColumn column = from.column(node);
          return column == null ? null : column.identifier(node.getParserPosition());
        });
  }

  private static @Nullable SqlNode qualified(SqlNode node, SqlSelect select, FromClause from) {
    SqlNode item = SyntaxTrees.itemNamed(select, node);
    FromColumn column = item == null ? null : from.column(node);
    if (column == null || (item instanceof SqlIdentifier name && isSpelled(name, column))) {
      return null;
    }
    return column.identifier(node.getParserPosition());
  }

  private static boolean isSpelled(SqlIdentifier name, FromColumn column) {
    return name.names.get(name.names.size() - 1).equalsIgnoreCase(column.name());
  }
}
