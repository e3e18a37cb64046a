package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.function.AggregateDefinition;
import dev.lockstep.rel.internal.function.BoundAggregate;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.jspecify.annotations.Nullable;

/** Gives a meaning to the columns that a grouped query outputs without grouping by them. */
final class PlainColumns {
  private final SeriesQuery query;
  private final ExpressionSet keys;

  PlainColumns(SeriesQuery query) {
    this.query = query;
    this.keys = new ExpressionSet(query);
    query.keys().forEach(this::addKeys);
  }

  private void addKeys(SqlNode key) {
    switch (key.getKind()) {
      case ROLLUP, CUBE, GROUPING_SETS, GROUP_BY_DISTINCT, ROW ->
          ((SqlCall) key).getOperandList().forEach(this::addKeys);
      default -> keys.add(meaning(query, key));
    }
  }

  /** Returns the select item that a key stands for by its number or its alias, else the key. */
  static SqlNode meaning(SeriesQuery query, SqlNode key) {
    SqlNodeList items = query.select().getSelectList();
    SqlNode item = null;
    if (key instanceof SqlNumericLiteral number && number.isInteger()) {
      long place = number.getValueAs(BigDecimal.class).longValue();
      item =
          place >= 1 && place <= items.size() ? SqlUtil.stripAs(items.get((int) place - 1)) : null;
    } else if (query.from().column(key) == null) {
      item = SyntaxTrees.itemNamed(query.select(), key);
    }
    return item == null || (key instanceof SqlLiteral && query.validator().hasAggregate(item))
        ? key
        : item;
  }

  /** Replaces each such column, unless the function returns null. */
  void rewrite(BiFunction<FromColumn, SqlNode, @Nullable SqlNode> replace) {
    query.rewriteOutput(
        node -> {
          if (query.validator().isAggregateCall(node) || keys.contains(node)) {
            return node;
          }
          FromColumn column = query.from().column(node);
          return column == null ? null : replace.apply(column, node);
        });
  }

  /** Returns whether there is such a column outside some further expressions. */
  boolean occurBeside(List<SqlNode> others) {
    others.forEach(keys::add);
    boolean[] found = {false};
    rewrite(
        (column, node) -> {
          found[0] = true;
          return node;
        });
    return found[0];
  }

  /** Groups by the tags that have one value in each group anyway. */
  void groupByTags(boolean grouped) {
    boolean oneTable =
        query.from().tables().size() == 1
            || (query.from().tables().size() == 2
                && query.clauses().has(SeriesClause.EXTERNAL_WINDOW)
                && !query.clauses().fills());
    rewrite(
        (column, node) -> {
          boolean constant = oneTable && column.constant();
          if (constant && !grouped) {
            return SqlStdOperatorTable.ANY_VALUE.createCall(node.getParserPosition(), node);
          }
          if (constant || (column.tag() && isGroupedBySeries(column.table()))) {
            keys.add(node);
            query.addKey(column.identifier(node.getParserPosition()));
          }
          return node;
        });
  }

  /** The hidden tag is the name of the series. */
  private boolean isGroupedBySeries(String table) {
    return query.keys().stream()
        .map(key -> query.from().column(meaning(query, key)))
        .anyMatch(key -> key != null && key.tag() && key.hidden() && key.table().equals(table));
  }

  /** Takes the columns from the row that the query's functions select, if they agree on one. */
  void takeFromSelectedRow(List<SeriesCalls.Use> uses) {
    if (uses.isEmpty() || !uses.stream().allMatch(use -> selectsSameRow(uses.get(0), use))) {
      return;
    }
    SeriesCalls.Use selector = uses.get(0);
    AggregateDefinition function = selector.function();
    SqlOperator operator =
        function != null
            ? new BoundAggregate(function, List.of(), BoundAggregate.Form.BESIDE)
            : (selector.isNamed("MIN")
                    ? SeriesDefinitions.BESIDE_MIN
                    : SeriesDefinitions.BESIDE_MAX)
                .unbound();
    rewrite(
        (column, node) -> {
          List<SqlNode> operands = new ArrayList<>(List.of(node));
          selector
              .call()
              .getOperandList()
              .forEach(operand -> operands.add(SyntaxTrees.copyCalls(operand)));
          SqlCall beside = operator.createCall(node.getParserPosition(), operands);
          return selector.whole().getKind() == SqlKind.FILTER
              ? SqlStdOperatorTable.FILTER.createCall(
                  node.getParserPosition(),
                  beside,
                  SyntaxTrees.copyCalls(selector.whole().operand(1)))
              : beside;
        });
  }

  private static boolean selectsSameRow(SeriesCalls.Use first, SeriesCalls.Use other) {
    if (first.role() != AggregateDefinition.Role.SELECTION) {
      return false;
    }
    boolean wholeRow =
        first.function() == SeriesDefinitions.LAST_ROW
            || first.function() == SeriesDefinitions.FIRST_ROW;
    return first == other
        || (wholeRow
            && first.function() == other.function()
            && first.whole() == first.call()
            && other.whole() == other.call());
  }

  /** Takes the columns from each row that is output. */
  void takeFromCurrentRow() {
    rewrite(
        (column, node) ->
            SeriesDefinitions.CURRENT_ROW.unbound().createCall(node.getParserPosition(), node));
  }
}
