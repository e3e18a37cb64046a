package dev.lockstep.dialect.internal.validate;

import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.jspecify.annotations.Nullable;

/** Settles the bare names in QUALIFY, where a column wins over a select item of the same name. */
final class QualifyNames {
  private QualifyNames() {}

  static void resolve(SqlSelect select, FromClause from) {
    SqlNode condition = select.getQualify();
    if (condition != null) {
      select.setQualify(SyntaxTrees.rewrite(condition, node -> meaning(node, select, from)));
    }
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
