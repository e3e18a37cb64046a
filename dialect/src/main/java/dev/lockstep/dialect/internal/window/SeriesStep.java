package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.validate.Expressions;
import dev.lockstep.dialect.internal.validate.FromClause;
import dev.lockstep.dialect.internal.validate.FromColumn;
import dev.lockstep.dialect.internal.validate.LockstepValidator;
import dev.lockstep.dialect.internal.validate.Names;
import dev.lockstep.dialect.internal.validate.SelectStep;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Rewrites each SELECT with time-series clauses or functions as an ordinary grouped query. */
final class SeriesStep implements SelectStep {
  private final LockstepValidator validator;
  private final Map<SqlSelect, Clauses> waiting = new IdentityHashMap<>();

  SeriesStep(LockstepValidator validator) {
    this.validator = validator;
  }

  @Override
  public void beforeScopes(SqlSelect select) {
    if (waiting.containsKey(select)) {
      return;
    }
    Clauses clauses = new Clauses(select);
    waiting.put(select, clauses);
    boolean[] makesRows = {false};
    Expressions.rewriteOutput(
        select,
        node -> {
          if (node instanceof SqlCall call) {
            Calls.prepare(call, validator.language());
            SeriesFunction function = SeriesFunction.calledBy(call);
            makesRows[0] |= function != null && function.makesRows();
          }
          return null;
        });
    if (makesRows[0] && select.getGroup() == null) {
      select.setGroupBy(new SqlNodeList(select.getParserPosition()));
    }
    if (clauses.has(Clause.PARTITION_BY)
        && clauses.window() == null
        && !clauses.hasGroupKeys()
        && !validator.hasAggregate(select.getSelectList())
        && !validator.hasAggregate(select.getHaving())
        && !validator.hasAggregate(select.getOrderList())) {
      keepAllRows(select);
    }
  }

  /** Without an aggregate, PARTITION BY does not group, and HAVING is one more condition. */
  private static void keepAllRows(SqlSelect select) {
    select.setGroupBy(null);
    SqlNode having = select.getHaving();
    if (having != null) {
      select.setWhere(Query.and(select.getWhere(), having));
      select.setHaving(null);
    }
  }

  @Override
  public void afterFrom(SqlSelect select, FromClause from) {
    Clauses clauses = waiting.remove(select);
    if (clauses == null) {
      return;
    }
    Query query = new Query(validator, select, from, clauses);
    clauses.rewrite(operand -> Names.resolve(operand, from));
    PseudoColumns.resolveBounds(query);
    List<SqlNode> partitionKeys = new ArrayList<>();
    for (SqlNode key : clauses.operands(Clause.PARTITION_BY)) {
      SqlNode expression = query.overRows(PlainColumns.meaning(query, key), "PARTITION BY");
      query.typeOf(expression);
      partitionKeys.add(expression);
    }
    PartitionLimits limits = new PartitionLimits(query, partitionKeys);
    boolean grouped = validator.isAggregate(select);
    if (grouped) {
      group(query, partitionKeys);
    }
    limits.apply(grouped);
  }

  private void group(Query query, List<SqlNode> partitionKeys) {
    Calls calls = new Calls(query);
    Calls.Use maker = calls.rowMaker();
    Clause window = query.clauses().window();
    if (maker != null) {
      checkPlace(maker, query, window);
    }
    partitionKeys.forEach(query::addKey);
    boolean hasKeys = !query.keys().isEmpty();
    Windows windows = window == null ? null : new Windows(query, window);
    if (windows != null) {
      windows.read();
    }
    new PlainColumns(query).groupByTags(hasKeys || windows != null || maker != null);
    Shape.Builder shape = maker == null ? null : makeRows(maker, query);
    if (maker == null) {
      new PlainColumns(query).takeFromSelectedRow(calls.uses());
    }
    if (windows != null) {
      boolean complete =
          window == Clause.RANGE ? maker != null : validator.aggregates(query.select());
      query.keys().add(windows.finish(complete));
    } else if (shape != null) {
      query.keys().add(shape.build(query.select().getParserPosition()));
    }
    if (windows == null && (maker == null || maker.function() == SeriesFunction.HISTOGRAM)) {
      EmptyInputs.apply(query, calls.uses(), hasKeys);
    }
  }

  private static void checkPlace(Calls.Use maker, Query query, @Nullable Clause window) {
    SeriesFunction.Role role = maker.role();
    if (role == SeriesFunction.Role.INTERPOLATION) {
      if (window != Clause.RANGE) {
        throw maker.fault("needs RANGE(first, last) EVERY(step) FILL(mode) after WHERE");
      }
    } else if (window != null
        && (window == Clause.RANGE || role != SeriesFunction.Role.ROWS_OF_GROUP)) {
      throw maker.fault(
          "cannot be used with " + window.words() + "; put one of them in a subquery");
    } else if (query.clauses().has(Clause.FILL)
        && !Constants.wordOf(query.clauses().operand(Clause.FILL)).equals("NONE")) {
      throw maker.fault("gives several rows for a window, so it cannot be used with FILL");
    }
    if (query.clauses().hasGroupKeys()) {
      if (role == SeriesFunction.Role.ROW_BY_ROW) {
        throw maker.fault("cannot be used with GROUP BY; write PARTITION BY instead");
      }
    } else if (!query.groupsByDriver()) {
      // Plain columns come from each row, so they do not imply keys as they may beside aggregates.
      query.keys().clear();
    }
  }

  /** Rewrites a query for a function that gives several rows; returns the shape that it needs. */
  private static Shape.@Nullable Builder makeRows(Calls.Use maker, Query query) {
    SqlParserPos position = maker.call().getParserPosition();
    if (maker.function() == SeriesFunction.UNIQUE) {
      unique(maker, query);
      return null;
    }
    if (maker.role() == SeriesFunction.Role.INTERPOLATION) {
      skipNullsOfInterp(query);
      return null;
    }
    if (maker.function() != SeriesFunction.HISTOGRAM) {
      new PlainColumns(query).takeFromCurrentRow();
    }
    if (maker.role() == SeriesFunction.Role.ROWS_OF_GROUP) {
      return new Shape.Builder(Shape.Output.ROWS_OF_GROUP);
    }
    Shape.Builder shape = new Shape.Builder(Shape.Output.ROW_BY_ROW);
    FromColumn time = query.time();
    if (time != null && !query.groupsByDriver()) {
      shape.operand(Shape.Role.TIME, time.identifier(position));
    }
    return shape;
  }

  /** UNIQUE is the first row of a group for each value. */
  private static void unique(Calls.Use maker, Query query) {
    SqlParserPos position = maker.call().getParserPosition();
    List<SqlNode> operands = maker.call().getOperandList();
    SqlCall first = SeriesFunction.FIRST_ROW.unbound().createCall(position, operands);
    query.rewriteOutput(node -> query.same(node, maker.call()) ? Query.copy(first) : null);
    new PlainColumns(query)
        .takeFromSelectedRow(List.of(new Calls.Use(first, first, SeriesFunction.FIRST_ROW)));
    SqlNode value = Query.copy(operands.get(0));
    query.addKey(
        value instanceof SqlLiteral
            ? SqlStdOperatorTable.IS_NULL.createCall(position, value)
            : value);
  }

  private static void skipNullsOfInterp(Query query) {
    query.rewriteOutput(
        node -> {
          if (node instanceof SqlCall call
              && call.getOperator() instanceof BoundFunction function
              && function.options().equals(List.of(1L))) {
            query.addToWhere(
                SqlStdOperatorTable.IS_NOT_NULL.createCall(
                    call.getParserPosition(), Query.copy(call.operand(0))));
          }
          return null;
        });
  }
}
