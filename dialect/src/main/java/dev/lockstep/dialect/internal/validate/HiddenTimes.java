package dev.lockstep.dialect.internal.validate;

import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.statement.TableFunctions;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.rel.internal.TimeSeriesTable;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidatorCatalogReader;
import org.apache.calcite.sql.validate.SqlValidatorTable;
import org.apache.calcite.sql.validate.SqlValidatorUtil;

/** Keeps the hidden time of a table usable behind a view, and out of what takes all columns. */
public final class HiddenTimes {
  /** The name under which a subquery or a view passes on a time column that it does not select. */
  public static final String COLUMN = FromColumn.HIDDEN_TIME;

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

  /**
   * The names in {@code t (a, b)}, and the groups of a pivot, are the columns that a star would
   * give.
   */
  static void hideFromAllColumns(SqlNode node, SqlValidatorCatalogReader catalog) {
    boolean takesAll =
        node.isA(Set.of(SqlKind.PIVOT, SqlKind.UNPIVOT))
            || (node.getKind() == SqlKind.AS && ((SqlCall) node).operandCount() > 2);
    if (!takesAll) {
      return;
    }
    SqlCall call = (SqlCall) node;
    SqlNode input = call.operand(0);
    if (mayHaveOne(SqlUtil.stripAs(input), catalog)) {
      String alias = node.getKind() == SqlKind.AS ? null : SqlValidatorUtil.alias(input);
      SqlNode shown = ShortQueries.selectAll(input, null);
      call.setOperand(0, alias == null ? shown : SelectLabels.as(shown, alias));
    }
  }

  /**
   * A name may be that of a CTE. A table with tags has other hidden columns, which must stay in
   * reach.
   */
  private static boolean mayHaveOne(SqlNode table, SqlValidatorCatalogReader catalog) {
    if (table instanceof SqlIdentifier name) {
      try {
        SqlValidatorTable found = catalog.getTable(name.names);
        TimeSeriesTable series = found == null ? null : found.unwrap(TimeSeriesTable.class);
        return found == null
            || series == null
            || !series.isTag(found.getRowType().getFieldCount() - 1);
      } catch (LockstepException e) {
        // Validation reports it, unless a CTE hides the table.
        return true;
      }
    }
    return table.getKind() == SqlKind.COLLECTION_TABLE
        && ((SqlCall) table).operand(0) instanceof SqlCall function
        && function.getOperator().getName().equals(TableFunctions.READ_FILE);
  }
}
