package dev.lockstep.dialect.internal.scope;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * One table or subquery in FROM.
 *
 * @param time the column that time joins and windows use, if it has a TIMESTAMP column at all
 * @param declaresTime whether that column stems from a table's time column, or is just the first
 */
public record FromTable(
    String alias,
    SqlValidatorNamespace namespace,
    List<FromColumn> columns,
    @Nullable FromColumn time,
    boolean declaresTime,
    Map<String, FromColumn> columnsByName) {
  public FromTable(
      String alias,
      SqlValidatorNamespace namespace,
      List<FromColumn> columns,
      @Nullable FromColumn time,
      boolean declaresTime) {
    this(
        alias,
        namespace,
        columns,
        time,
        declaresTime,
        new TreeMap<>(String.CASE_INSENSITIVE_ORDER));
    columns.forEach(column -> columnsByName.putIfAbsent(column.name(), column));
  }

  /** Returns the first column that a node names, with or without its table, or null. */
  public @Nullable FromColumn column(SqlNode node) {
    FromColumn column =
        node instanceof SqlIdentifier name ? columnsByName.get(Util.last(name.names)) : null;
    return column != null && column.isNamedBy(node) ? column : null;
  }
}
