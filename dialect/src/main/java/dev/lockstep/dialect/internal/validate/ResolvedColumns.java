package dev.lockstep.dialect.internal.validate;

import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.validate.AggregatingSelectScope;
import org.apache.calcite.sql.validate.SqlValidatorScope;

/**
 * Remembers the columns that have been resolved in each query. Calcite resolves a name again at
 * every turn, and each time compares it with all the columns of its table.
 */
final class ResolvedColumns {
  private final Map<SqlValidatorScope, FromClause> fromClauses = new IdentityHashMap<>();
  private final Map<SqlValidatorScope, Map<List<String>, RelDataType>> types =
      new IdentityHashMap<>();

  /** Notes the scope of a query's rows, once their types are final. */
  void open(SqlValidatorScope rows, FromClause from) {
    fromClauses.put(rows, from);
    types.put(rows, new HashMap<>());
  }

  /** Returns the type of a column, which is derived only the first time. */
  RelDataType type(SqlValidatorScope scope, SqlIdentifier name, Supplier<RelDataType> derivation) {
    Map<List<String>, RelDataType> known = isSpelledOut(name, scope) ? types.get(scope) : null;
    RelDataType type = known == null ? null : known.get(name.names);
    if (type == null) {
      type = derivation.get();
      if (known != null) {
        known.put(name.names, type);
      }
    }
    return type;
  }

  /** Returns whether an expression has no subquery, and no name that expanding would change. */
  boolean isExpanded(SqlNode expression, SqlValidatorScope scope) {
    return !SqlUtil.containsCall(expression, call -> call.isA(SqlKind.QUERY))
        && !SyntaxTrees.contains(
            expression, node -> node instanceof SqlIdentifier name && !isSpelledOut(name, scope));
  }

  /** Returns whether a name is a table of a scope's query and one of its columns, to the letter. */
  boolean isSpelledOut(SqlIdentifier name, SqlValidatorScope scope) {
    FromClause from =
        fromClauses.get(
            scope instanceof AggregatingSelectScope groups ? groups.getParent() : scope);
    FromColumn column = from == null || name.names.size() != 2 ? null : from.column(name);
    return column != null && name.names.equals(List.of(column.table(), column.name()));
  }
}
