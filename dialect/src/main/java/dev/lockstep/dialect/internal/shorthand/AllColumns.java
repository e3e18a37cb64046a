package dev.lockstep.dialect.internal.shorthand;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.parser.SqlParserPos;

/** The ALL of GROUP BY ALL and ORDER BY ALL. */
public final class AllColumns {
  private static final MarkerOperator ALL =
      new MarkerOperator(
          "$ALL",
          call -> {
            throw new StatementException(
                ((SqlCallBinding) call).getCall().getParserPosition(),
                "ALL stands alone, in the GROUP BY or ORDER BY of a query");
          });

  private static final Set<String> AFTER_GROUP_BY =
      Set.of(
          "",
          ";",
          ")",
          "HAVING",
          "WINDOW",
          "QUALIFY",
          "ORDER",
          "LIMIT",
          "OFFSET",
          "FETCH",
          "UNION",
          "INTERSECT",
          "EXCEPT");

  private AllColumns() {}

  public static SqlNode at(SqlParserPos position) {
    return ALL.createCall(position);
  }

  /** Returns whether GROUP BY ALL ends before a word, as it does not in GROUP BY ALL a, b. */
  public static boolean endsGroupBy(String word) {
    return AFTER_GROUP_BY.contains(word.toUpperCase(Locale.ROOT));
  }

  /** Takes ALL out of a query's GROUP BY, and returns whether it was there. */
  public static boolean takeFromGroupBy(SqlSelect select) {
    return select.getGroup() != null && select.getGroup().removeIf(ALL::marks);
  }

  /** Replaces ORDER BY ALL by the numbers of the select items. */
  public static void expandOrderBy(SqlSelect select) {
    SqlNodeList keys = select.getOrderList();
    if (keys != null && keys.size() == 1 && SyntaxTrees.contains(keys, ALL::marks)) {
      SqlNode all = keys.remove(0);
      for (int column = 1; column <= select.getSelectList().size(); column++) {
        SqlNode number = SqlLiteral.createExactNumeric("" + column, all.getParserPosition());
        keys.add(SyntaxTrees.rewrite(all, node -> ALL.marks(node) ? number : null));
      }
    }
  }
}
