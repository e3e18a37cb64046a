package dev.lockstep.dialect.internal.validate;

import dev.lockstep.dialect.internal.over.OverMarker;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.scope.SelectValidator;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.jspecify.annotations.Nullable;

/**
 * Settles the bare names that are both a column and a select item. The column wins in QUALIFY, in
 * the operands of an aggregate or of OVER, and in HAVING if it is a key.
 */
final class AliasesAndColumns {
  private static final Set<SqlKind> KEY_LISTS =
      Set.of(SqlKind.GROUPING_SETS, SqlKind.ROLLUP, SqlKind.CUBE, SqlKind.ROW);

  private AliasesAndColumns() {}

  static void resolve(SqlSelect select, FromClause from, SelectValidator validator) {
    Function<SqlNode, @Nullable SqlNode> inCalls =
        node ->
            validator.isAggregateCall(node) || OverMarker.marksCall(node)
                ? SyntaxTrees.rewrite(
                    node, part -> SyntaxTrees.isAlias(select, part) ? column(part, from) : null)
                : null;
    SyntaxTrees.rewriteList(select.getOrderList(), key -> SyntaxTrees.rewrite(key, inCalls));
    if (select.getHaving() != null) {
      select.setHaving(
          SyntaxTrees.rewrite(
              select.getHaving(),
              node -> isKey(node, select, from) ? column(node, from) : inCalls.apply(node)));
    }
    if (select.getQualify() != null) {
      select.setQualify(
          SyntaxTrees.rewrite(select.getQualify(), node -> meaning(node, select, from)));
    }
  }

  private static boolean isKey(SqlNode node, SqlSelect select, FromClause from) {
    FromColumn column = SyntaxTrees.isAlias(select, node) ? from.column(node) : null;
    return column != null && select.getGroup() != null && hasKey(select.getGroup(), column);
  }

  private static boolean hasKey(List<SqlNode> keys, FromColumn column) {
    return keys.stream()
        .anyMatch(
            key ->
                key.isA(KEY_LISTS)
                    ? hasKey(((SqlCall) key).getOperandList(), column)
                    : column.isNamedBy(key));
  }

  private static @Nullable SqlNode meaning(SqlNode node, SqlSelect select, FromClause from) {
    SqlNode item = SyntaxTrees.itemNamed(select, node);
    if (item == null) {
      return null;
    }
    return from.column(node) != null
        ? column(node, from)
        : SyntaxTrees.rewrite(item, part -> column(part, from));
  }

  /** Qualifies a bare column, so that Calcite does not take it for an alias. */
  private static @Nullable SqlNode column(SqlNode node, FromClause from) {
    FromClause.Item column =
        node instanceof SqlIdentifier name && name.isSimple() ? from.item(name.getSimple()) : null;
    return column == null ? null : column.expression().apply(node.getParserPosition());
  }
}
