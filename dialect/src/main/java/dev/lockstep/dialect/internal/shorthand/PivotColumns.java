package dev.lockstep.dialect.internal.shorthand;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Makes the columns of a PIVOT, for which a query may have to find the values first. */
public final class PivotColumns {
  /** The most columns that one PIVOT makes. */
  public static final int MAX_COLUMNS = 4_000;

  /** A select item. It takes the aggregates, then each column with its values or their query. */
  private static final MarkerOperator PENDING =
      new MarkerOperator(
          "$PIVOT",
          call -> {
            throw new IllegalStateException("A PIVOT is expanded before it is validated");
          });

  /** Gives the first column of a query as text. */
  private final Function<SqlNode, List<@Nullable String>> finder;

  /** The lists of WITH around the node being visited, innermost first. */
  private final Deque<List<SqlNode>> definitions = new ArrayDeque<>();

  /** A condition on the rows, and the name of its column. */
  private record Cell(SqlNode condition, String name) {}

  private PivotColumns(Function<SqlNode, List<@Nullable String>> finder) {
    this.finder = finder;
  }

  static SqlNode pending(SqlNodeList aggregates, List<SqlNode> axes) {
    List<SqlNode> operands = new ArrayList<>(List.of(aggregates));
    operands.addAll(axes);
    return PENDING.createCall(aggregates.getParserPosition(), operands);
  }

  /** Returns the query for the values that a column has, in order and without NULL. */
  static SqlNode distinctValues(SqlIdentifier column, SqlNode source) {
    SqlParserPos position = column.getParserPosition();
    SqlSelect select =
        ShortQueries.selectAll(
            source, SqlStdOperatorTable.IS_NOT_NULL.createCall(position, column));
    select.getSelectList().set(0, column);
    select.setGroupBy(new SqlNodeList(List.of(column), position));
    select.setOrderBy(new SqlNodeList(List.of(column), position));
    return select;
  }

  /** Expands every PIVOT of a query that is not validated yet. */
  public static void expand(SqlNode query, Function<SqlNode, List<@Nullable String>> finder) {
    new PivotColumns(finder).visit(query);
  }

  private void visit(@Nullable SqlNode node) {
    if (node instanceof SqlWith with) {
      List<SqlNode> visible = new ArrayList<>();
      definitions.push(visible);
      for (SqlNode item : with.withList) {
        visit(item);
        visible.add(item);
      }
      visit(with.body);
      definitions.pop();
    } else if (node instanceof SqlNodeList list) {
      list.forEach(this::visit);
    } else if (node instanceof SqlCall call) {
      call.getOperandList().forEach(this::visit);
      if (call instanceof SqlSelect select && PENDING.marks(Util.last(select.getSelectList()))) {
        SqlNodeList items = select.getSelectList();
        items.addAll(columns((SqlCall) items.remove(items.size() - 1)));
        if (items.isEmpty()) {
          throw new StatementException(call.getParserPosition(), "This PIVOT has no columns");
        }
      }
    }
  }

  private List<SqlNode> columns(SqlCall pivot) {
    SqlNodeList aggregates = pivot.operand(0);
    List<Cell> cells = cells(pivot.operand(1), pivot.operand(2));
    for (int axis = 3; axis < pivot.operandCount(); axis += 2) {
      List<Cell> inner = cells(pivot.operand(axis), pivot.operand(axis + 1));
      checkCount((long) cells.size() * inner.size(), pivot);
      cells =
          cells.stream().flatMap(outer -> inner.stream().map(cell -> both(outer, cell))).toList();
    }
    checkCount((long) cells.size() * aggregates.size(), pivot);
    List<SqlNode> columns = new ArrayList<>();
    for (Cell cell : cells) {
      for (SqlNode aggregate : aggregates) {
        boolean plain = aggregates.size() == 1 && aggregate.getKind() != SqlKind.AS;
        SqlNode filtered =
            SqlStdOperatorTable.FILTER.createCall(
                aggregate.getParserPosition(), SqlUtil.stripAs(aggregate), cell.condition());
        columns.add(
            SelectLabels.as(
                SyntaxTrees.copy(filtered), cell.name() + (plain ? "" : "_" + name(aggregate))));
      }
    }
    return columns;
  }

  private static void checkCount(long columns, SqlNode pivot) {
    if (columns > MAX_COLUMNS) {
      throw new StatementException(
          pivot.getParserPosition(),
          "A PIVOT may make at most " + MAX_COLUMNS + " columns; list fewer values after IN");
    }
  }

  private static Cell both(Cell first, Cell second) {
    return new Cell(
        SyntaxTrees.and(first.condition(), second.condition()), first.name() + "_" + second.name());
  }

  private List<Cell> cells(SqlIdentifier column, SqlNode values) {
    SqlParserPos position = column.getParserPosition();
    if (values instanceof SqlNodeList written) {
      return written.stream()
          .map(value -> cell(column, SqlUtil.stripAs(value), name(value)))
          .toList();
    }
    SqlNode query = values;
    for (List<SqlNode> visible : definitions) {
      if (!visible.isEmpty()) {
        query =
            new SqlWith(
                position, new SqlNodeList(visible, position), ShortQueries.selectAll(query, null));
      }
    }
    List<Cell> cells = new ArrayList<>();
    for (String text : new LinkedHashSet<>(finder.apply(SyntaxTrees.copy(query)))) {
      SqlNode value =
          text == null
              ? SqlLiteral.createNull(position)
              : SqlLiteral.createCharString(text, position);
      cells.add(cell(column, value, name(value)));
    }
    return cells;
  }

  private static Cell cell(SqlIdentifier column, SqlNode value, String name) {
    SqlParserPos position = value.getParserPosition();
    return new Cell(
        SqlUtil.isNullLiteral(value, false)
            ? SqlStdOperatorTable.IS_NULL.createCall(position, column)
            : SqlStdOperatorTable.EQUALS.createCall(position, column, value),
        name);
  }

  private static String name(SqlNode node) {
    if (node.getKind() == SqlKind.AS) {
      return ((SqlCall) node).operand(1).toString();
    }
    if (node instanceof SqlLiteral literal) {
      String text = Objects.toString(literal.toValue(), "NULL");
      return text.isEmpty() ? "''" : text;
    }
    return node.toString().replace("`", "").toLowerCase(Locale.ROOT);
  }
}
