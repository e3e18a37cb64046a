package dev.lockstep.dialect.internal.statement;

import dev.lockstep.dialect.internal.parser.SelectLabels;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** An UPDATE of some columns to some values or, with none, a DELETE. */
public record RowChange(
    SqlIdentifier table,
    String alias,
    List<SqlIdentifier> columns,
    List<SqlNode> values,
    @Nullable SqlNode condition)
    implements ParsedStatement {
  private static final String CHOSEN = "$chosen";

  /**
   * Returns the query that reads every row of the table: the given columns, then whether the row
   * passes the condition, then its new values, which mean nothing unless it does.
   */
  public SqlNode query(List<String> tableColumns) {
    SqlParserPos position = table.getParserPosition();
    List<SqlNode> inner = names(tableColumns);
    inner.add(
        SelectLabels.as(
            condition == null
                ? SqlLiteral.createBoolean(true, position)
                : SqlStdOperatorTable.IS_TRUE.createCall(condition.getParserPosition(), condition),
            CHOSEN));
    List<SqlNode> outer = names(tableColumns);
    outer.add(new SqlIdentifier(CHOSEN, position));
    for (int i = 0; i < values.size(); i++) {
      SqlNode value = values.get(i);
      // The old value gives its type to a new one that has none.
      boolean untyped = value instanceof SqlDynamicParam || SqlUtil.isNullLiteral(value, false);
      SqlNode choice =
          new SqlCase(
              value.getParserPosition(),
              null,
              SqlNodeList.of(new SqlIdentifier(CHOSEN, position)),
              SqlNodeList.of(value),
              untyped ? SqlNode.clone(columns.get(i)) : SqlLiteral.createNull(position));
      outer.add(SelectLabels.as(choice, "$value" + i));
    }
    return select(outer, select(inner, table));
  }

  private List<SqlNode> names(List<String> names) {
    List<SqlNode> identifiers = new ArrayList<>();
    names.forEach(name -> identifiers.add(new SqlIdentifier(name, table.getParserPosition())));
    return identifiers;
  }

  private SqlNode select(List<SqlNode> items, SqlNode from) {
    SqlParserPos position = table.getParserPosition();
    SqlNodeList list = new SqlNodeList(items, position);
    SqlNode named = SelectLabels.as(from, alias);
    return new SqlSelect(
        position, null, list, named, null, null, null, null, null, null, null, null, null);
  }
}
