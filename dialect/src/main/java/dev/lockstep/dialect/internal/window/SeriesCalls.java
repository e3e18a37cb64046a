package dev.lockstep.dialect.internal.window;

import static dev.lockstep.dialect.internal.Dialect.Switch.FIRST_AND_LAST_KEEP_NULLS;

import dev.lockstep.dialect.internal.over.OverMarker;
import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.AggregateDefinition;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Binds the time-series functions of a query, and knows which aggregates the query has. */
final class SeriesCalls {
  private final SeriesQuery query;
  private final List<Use> uses = new ArrayList<>();
  private final ExpressionSet distinctUses;

  /**
   * One aggregate, however often it is written.
   *
   * @param whole the call with its FILTER, if it has one
   * @param function null for one of Calcite's
   */
  record Use(SqlCall whole, SqlCall call, @Nullable AggregateDefinition function) {
    AggregateDefinition.Role role() {
      if (function != null) {
        return function.role();
      }
      return isNamed("MIN") || isNamed("MAX")
          ? AggregateDefinition.Role.SELECTION
          : AggregateDefinition.Role.AGGREGATE;
    }

    boolean isNamed(String name) {
      return name().equals(name);
    }

    String name() {
      return function != null
          ? function.name()
          : call.getOperator().getName().toUpperCase(Locale.ROOT);
    }

    boolean makesRows() {
      return function != null && function.makesRows();
    }

    StatementException fault(String cause) {
      return new StatementException(call.getParserPosition(), name() + " " + cause);
    }
  }

  SeriesCalls(SeriesQuery query) {
    this.query = query;
    this.distinctUses = new ExpressionSet(query);
    spreadItems();
    query.rewriteOutput(this::bind);
    checkMixture();
  }

  List<Use> uses() {
    return uses;
  }

  /** Returns a use of a function that decides how many rows the query has, or null. */
  @Nullable Use rowMaker() {
    return uses.stream().filter(Use::makesRows).findFirst().orElse(null);
  }

  /** Makes an item for each column of {@code LAST(*)} or {@code LAST(a, b)}. */
  private void spreadItems() {
    SqlNodeList items = query.select().getSelectList();
    List<SqlNode> spread = new ArrayList<>();
    for (SqlNode item : items) {
      SqlNode expression = SqlUtil.stripAs(item);
      AggregateDefinition function = AggregateDefinition.calledBy(expression);
      List<SqlNode> columns =
          function != null && SeriesDefinitions.spreads(function)
              ? columnsOf((SqlCall) expression)
              : List.of();
      if (columns.isEmpty()
          || columns.equals(((SqlCall) expression).getOperandList().subList(0, 1))) {
        spread.add(item);
        continue;
      }
      SqlOperator operator = ((SqlCall) expression).getOperator();
      for (SqlNode column : columns) {
        String name = column instanceof SqlIdentifier id ? Util.last(id.names) : column.toString();
        spread.add(
            SelectLabels.as(
                operator.createCall(expression.getParserPosition(), column),
                operator.getName().toLowerCase(Locale.ROOT) + "(" + name + ")"));
      }
    }
    items.clear();
    items.addAll(spread);
  }

  private List<SqlNode> columnsOf(SqlCall call) {
    List<SqlNode> columns = new ArrayList<>();
    for (SqlNode operand : call.getOperandList()) {
      if (!(operand instanceof SqlIdentifier star) || !star.isStar()) {
        columns.add(operand);
        continue;
      }
      String table = star.names.size() == 1 ? null : star.names.get(star.names.size() - 2);
      if (table != null && query.from().table(table) == null) {
        throw new StatementException(star.getParserPosition(), "Table '" + table + "' not found");
      }
      for (FromColumn column : query.from().columns()) {
        if (!column.hidden()
            && !column.tag()
            && (table == null || table.equalsIgnoreCase(column.table()))) {
          columns.add(column.identifier(star.getParserPosition()));
        }
      }
    }
    return columns;
  }

  private @Nullable SqlNode bind(SqlNode node) {
    if (!query.validator().isAggregateCall(node)) {
      return null;
    }
    SqlCall whole = (SqlCall) node;
    SqlCall call = whole;
    while (SeriesQuery.modifiesCall(call)) {
      call = call.operand(0);
    }
    AggregateDefinition function = inDialect(query, AggregateDefinition.calledBy(call));
    if (function == null) {
      checkOperands(call);
    } else {
      SqlCall bound = SeriesArguments.bind(query, function, call, null);
      whole = whole == call ? bound : filtered(whole, call, bound);
      call = bound;
    }
    Use use = new Use(whole, call, function);
    if (use.makesRows() && whole != call && function != SeriesDefinitions.HISTOGRAM) {
      throw use.fault("takes no FILTER; put the condition in WHERE");
    }
    boolean standsForColumn = query.groupsByDriver() && call.getKind() == SqlKind.ANY_VALUE;
    if (!standsForColumn && distinctUses.add(use.whole)) {
      uses.add(use);
    }
    return whole;
  }

  /** Returns the function that the dialect of a query means by another. */
  static @Nullable AggregateDefinition inDialect(
      SeriesQuery query, @Nullable AggregateDefinition function) {
    boolean keepsNulls = query.has(FIRST_AND_LAST_KEEP_NULLS);
    if (function == SeriesDefinitions.FIRST_NOT_NULL
        || function == SeriesDefinitions.LAST_NOT_NULL) {
      return function == SeriesDefinitions.FIRST_NOT_NULL
          ? SeriesDefinitions.FIRST
          : SeriesDefinitions.LAST;
    }
    if (keepsNulls && (function == SeriesDefinitions.FIRST || function == SeriesDefinitions.LAST)) {
      return function == SeriesDefinitions.FIRST
          ? SeriesDefinitions.FIRST_ROW
          : SeriesDefinitions.LAST_ROW;
    }
    return function;
  }

  private static SqlCall filtered(SqlCall whole, SqlCall call, SqlCall bound) {
    if (whole.getKind() != SqlKind.FILTER || whole.operand(0) != call) {
      throw new StatementException(
          whole.getParserPosition(),
          call.getOperator().getName().toUpperCase(Locale.ROOT)
              + " takes no "
              + whole.getOperator().getName());
    }
    return whole.getOperator().createCall(whole.getParserPosition(), bound, whole.operand(1));
  }

  private void checkOperands(SqlCall call) {
    for (SqlNode operand : call.getOperandList()) {
      if (operand != null && query.validator().hasAggregate(operand)) {
        throw new StatementException(
            operand.getParserPosition(),
            "Aggregate expressions cannot be nested; compute the inner one in a subquery");
      }
    }
  }

  private void checkMixture() {
    Use maker = rowMaker();
    if (maker == null) {
      return;
    }
    boolean several =
        maker.role() == AggregateDefinition.Role.ROW_BY_ROW
            || maker.role() == AggregateDefinition.Role.INTERPOLATION;
    for (Use other : uses) {
      if (other != maker && !(several && other.role() == maker.role())) {
        throw maker.fault(
            "gives several rows, so it cannot be selected beside "
                + (other.name().equals(maker.name()) ? "another " : "")
                + other.name()
                + "; use two queries");
      }
    }
  }

  /** Binds the aggregates that stand before OVER, in a query whose own are bound already. */
  static void bindOvers(SeriesQuery query) {
    SyntaxTrees.rewriteOutput(
        query.select(),
        node -> {
          if (!(node instanceof SqlCall call) || !(call.getOperator() instanceof OverMarker over)) {
            return null;
          }
          SqlCall written = over.function(call);

          AggregateDefinition function = inDialect(query, AggregateDefinition.calledBy(written));
          if (function != null && function.makesRows()) {
            throw new StatementException(
                call.getParserPosition(),
                function + " takes no OVER; put PARTITION BY after WHERE");
          }
          return over.withFunction(
              call,
              function == null
                  ? written
                  : SeriesArguments.bind(query, function, written, over.sortKeys(call)));
        });
  }
}
