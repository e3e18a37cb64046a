package dev.lockstep.dialect.internal.validate;

import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.statement.TableFunctions;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Keeps the hidden time of a table usable behind a view, and out of a list of new names. */
public final class HiddenTimes {
  /** The name under which a subquery or a view passes on a time column that it does not select. */
  public static final String COLUMN = "$time";

  private HiddenTimes() {}

  /** Asks a view's query for a last column {@link #COLUMN}, which it gets if it has such a time. */
  public static SqlNode request(SqlNode query) {
    if (query instanceof SqlOrderBy ordered) {
      request(ordered.query);
    } else if (query instanceof SqlWith with) {
      request(with.body);
    } else if (query instanceof SqlSelect select) {
      select.getSelectList().add(new SqlIdentifier(COLUMN, SqlParserPos.ZERO));
    }
    return query;
  }

  /** Removes that request from a query, and returns whether it was there. */
  static boolean takeRequest(SqlSelect select) {
    return select
        .getSelectList()
        .removeIf(
            item ->
                item instanceof SqlIdentifier name
                    && name.names.equals(List.of(COLUMN))
                    && name.getParserPosition().getLineNum() == 0);
  }

  /** In {@code t (a, b)} the names are for the columns that a star would give. */
  static void renameOnlyShown(SqlNode node) {
    if (node instanceof SqlCall alias
        && alias.getKind() == SqlKind.AS
        && alias.operandCount() > 2
        && isTable(alias.operand(0))) {
      alias.setOperand(0, ShortQueries.selectAll(alias.operand(0), null));
    }
  }

  private static boolean isTable(SqlNode node) {
    return node instanceof SqlIdentifier
        || (node.getKind() == SqlKind.COLLECTION_TABLE
            && ((SqlCall) node).operand(0) instanceof SqlCall function
            && function.getOperator().getName().equals(TableFunctions.READ_FILE));
  }
}
