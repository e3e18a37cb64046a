package dev.lockstep.dialect.internal.latest;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.scope.SelectStep;
import dev.lockstep.rel.internal.LeadingRows;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.util.Util;

/**
 * The DISTINCT ON clauses of one statement. The keys are parsed into a last select item, and moved
 * from there to the end of ORDER BY, where names, numbers and aggregates mean what they should.
 */
public final class DistinctOn implements SelectStep {
  private static final MarkerOperator KEYS =
      new MarkerOperator(
          "$DISTINCT_ON",
          call -> {
            throw new StatementException(
                ((SqlCallBinding) call).getCall().getParserPosition(),
                "DISTINCT ON cannot stand beside UNNEST or a function that gives rows;"
                    + " move one to a subquery");
          });

  private final Map<SqlSelect, Integer> keyCounts = new IdentityHashMap<>();

  /** Returns the select item that carries the keys. */
  public static SqlNode item(SqlNodeList keys) {
    return KEYS.createCall(keys.getParserPosition(), keys.getList());
  }

  @Override
  public void beforeScopes(SqlSelect select) {
    SqlNodeList items = select.getSelectList();
    for (SqlNode item : items) {
      if (KEYS.marks(SqlUtil.stripAs(item))) {
        SqlCall keys = (SqlCall) SqlUtil.stripAs(item);
        SqlNodeList order = new SqlNodeList(keys.getParserPosition());
        order.addAll(Objects.requireNonNullElse(select.getOrderList(), SqlNodeList.EMPTY));
        order.addAll(keys.getOperandList());
        select.setOrderBy(order);
        keyCounts.put(select, keys.operandCount());
        items.remove(item);
        return;
      }
    }
  }

  /**
   * Returns the rows of a converted query that its DISTINCT ON keeps, if it has one.
   *
   * @param order the query's ORDER BY
   * @param columnOf finds an item of ORDER BY among the columns of the rows
   */
  public RelNode apply(
      SqlSelect select, RelNode rows, RelCollation order, ToIntFunction<SqlNode> columnOf) {
    Integer count = keyCounts.get(select);
    if (count == null) {
      return rows;
    }
    List<RexNode> columns = Plans.columns(rows);
    List<RexNode> keys =
        Util.last(Objects.requireNonNull(select.getOrderList()), count).stream()
            .map(key -> columns.get(columnOf.applyAsInt(key)))
            .distinct()
            .toList();
    List<RexFieldCollation> within = new ArrayList<>();
    for (RelFieldCollation key : order.getFieldCollations()) {
      RexNode column = columns.get(key.getFieldIndex());
      if (!keys.contains(column)) {
        within.add(LeadingRows.key(column, key));
      }
    }
    return LeadingRows.first(rows, keys, within);
  }
}
