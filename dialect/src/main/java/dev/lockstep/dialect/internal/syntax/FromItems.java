package dev.lockstep.dialect.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.jspecify.annotations.Nullable;

/** Takes a FROM clause apart before it is validated. */
public final class FromItems {
  private FromItems() {}

  /** Returns what a query's joins join, with aliases, in the order written. */
  public static List<SqlNode> of(SqlSelect select) {
    List<SqlNode> items = new ArrayList<>();
    add(select.getFrom(), items);
    return items;
  }

  private static void add(@Nullable SqlNode from, List<SqlNode> items) {
    if (from instanceof SqlJoin join) {
      add(join.getLeft(), items);
      add(join.getRight(), items);
    } else if (from != null) {
      items.add(from);
    }
  }

  /** Returns the name, query or function call from which an item takes its rows. */
  public static SqlNode source(SqlNode item) {
    return switch (item.getKind()) {
      case AS, LATERAL, TABLESAMPLE, TABLE_REF, SNAPSHOT, PIVOT, UNPIVOT, MATCH_RECOGNIZE ->
          source(((SqlCall) item).operand(0));
      default -> item;
    };
  }
}
