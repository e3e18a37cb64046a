package dev.lockstep.dialect.internal.scope;

import dev.lockstep.dialect.internal.scope.FromClause.Item;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.CompositeList;
import org.jspecify.annotations.Nullable;

/** Resolves the names that Calcite cannot: merged columns, hidden probes and {@code count(t.*)}. */
public final class NameResolver {
  private static final Set<String> TIME_NAMES = Set.of("_rowts", "_c0");

  private NameResolver() {}

  /** Resolves the names in an expression. */
  public static SqlNode resolve(SqlNode expression, FromClause from) {
    return SyntaxTrees.rewrite(expression, node -> replacement(node, from));
  }

  /** Resolves the names in every clause after FROM. */
  public static void resolve(SqlSelect select, FromClause from) {
    if (select.getWhere() != null) {
      select.setWhere(resolve(select.getWhere(), from));
    }
    SyntaxTrees.rewriteList(select.getGroup(), key -> resolve(key, from));
    SyntaxTrees.rewriteItems(select, item -> resolve(item, from));
    // Later clauses may name a select item, though a hidden table has a column of that name.
    SyntaxTrees.rewriteOutput(
        select,
        node ->
            SyntaxTrees.isAlias(select, node)
                    && (from.column(node) == null || isOnlyShadowed(node, from))
                ? node
                : replacement(node, from));
  }

  /** Qualifies the names in a join's condition that only hidden tables would make ambiguous. */
  public static SqlNode pastHiddenTables(SqlNode condition, FromClause left, FromClause right) {
    List<FromTable> hidden = CompositeList.of(left.hiddenTables(), right.hiddenTables());
    if (hidden.isEmpty()) {
      return condition;
    }
    List<FromTable> visible = CompositeList.of(left.tables(), right.tables());
    return SyntaxTrees.rewrite(
        condition,
        node -> columns(hidden, node).isEmpty() ? null : qualifiedIfUnique(node, visible));
  }

  private static @Nullable SqlNode qualifiedIfUnique(SqlNode name, List<FromTable> tables) {
    List<FromColumn> columns = columns(tables, name);
    return columns.size() == 1 ? columns.get(0).identifier(name.getParserPosition()) : null;
  }

  private static List<FromColumn> columns(List<FromTable> tables, SqlNode name) {
    return tables.stream().map(table -> table.column(name)).filter(Objects::nonNull).toList();
  }

  private static boolean isOnlyShadowed(SqlNode name, FromClause from) {
    return !columns(from.hiddenTables(), name).isEmpty()
        && FromClause.find(from.shared(), ((SqlIdentifier) name).getSimple()) == null;
  }

  private static @Nullable SqlNode replacement(SqlNode node, FromClause from) {
    if (node instanceof SqlCall call) {
      return call.getOperator().getName().equalsIgnoreCase("COUNT") ? count(call, from) : null;
    }
    SqlIdentifier identifier = (SqlIdentifier) node;
    if (identifier.isSimple()) {
      Item item = FromClause.find(from.shared(), identifier.getSimple());
      if (item != null) {
        return item.expression().apply(identifier.getParserPosition());
      }
    }
    FromColumn time = timeColumn(identifier, from);
    if (time != null) {
      return time.identifier(identifier.getParserPosition());
    }
    for (FromTable table : from.hiddenTables()) {
      if (table.column(identifier) != null && from.column(identifier) != null) {
        return qualifiedIfUnique(identifier, from.tables());
      } else if (table.column(identifier) != null) {
        throw new StatementException(
            identifier.getParserPosition(),
            "This join returns no columns of '"
                + table.alias()
                + "'; write LEFT before SEMI or ANTI, or use another join, to see them");
      }
    }
    return null;
  }

  /** Returns the column that {@code _rowts} or {@code _c0} stands for, unless one has that name. */
  private static @Nullable FromColumn timeColumn(SqlIdentifier name, FromClause from) {
    int last = name.names.size() - 1;
    if (!TIME_NAMES.contains(name.names.get(last).toLowerCase(Locale.ROOT))
        || from.column(name) != null) {
      return null;
    }
    FromTable table = last == 0 ? null : from.table(name.names.get(last - 1));
    return last == 0 ? from.time() : table == null ? null : table.time();
  }

  /** {@code count(t.*)} counts the rows in which table t is not padding. */
  private static @Nullable SqlNode count(SqlCall call, FromClause from) {
    SqlParserPos position = call.getParserPosition();
    if (call.operandCount() == 0) {
      return SqlStdOperatorTable.COUNT.createCall(position, SqlIdentifier.star(position));
    }
    if (!(call.operand(0) instanceof SqlIdentifier star)
        || !star.isStar()
        || star.names.size() < 2) {
      return null;
    }
    String alias = star.names.get(star.names.size() - 2);
    FromTable table = from.table(alias);
    if (table == null) {
      throw new StatementException(star.getParserPosition(), "Table '" + alias + "' not found");
    }
    SqlNode present = null;
    for (FromColumn column : table.columns()) {
      SqlNode test =
          SqlStdOperatorTable.IS_NOT_NULL.createCall(position, column.identifier(position));
      present = present == null ? test : SqlStdOperatorTable.OR.createCall(position, present, test);
    }
    SqlNode witness =
        from.tables().size() == 1 || present == null
            ? SqlIdentifier.star(position)
            : SqlStdOperatorTable.NULLIF.createCall(
                position, present, SqlLiteral.createBoolean(false, position));
    return SqlStdOperatorTable.COUNT.createCall(position, witness);
  }
}
