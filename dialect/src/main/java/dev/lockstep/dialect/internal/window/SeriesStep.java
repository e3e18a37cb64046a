package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.scope.NameResolver;
import dev.lockstep.dialect.internal.scope.SelectStep;
import dev.lockstep.dialect.internal.scope.SelectValidator;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.function.AggregateDefinition;
import dev.lockstep.rel.internal.function.BoundAggregate;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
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
  private final SelectValidator validator;
  private final Map<SqlSelect, SeriesClauses> waiting = new IdentityHashMap<>();

  SeriesStep(SelectValidator validator) {
    this.validator = validator;
  }

  @Override
  public void beforeScopes(SqlSelect select) {
    if (waiting.containsKey(select)) {
      return;
    }
    SeriesClauses clauses = new SeriesClauses(select);
    waiting.put(select, clauses);
    boolean[] makesRows = {false};
    SyntaxTrees.rewriteOutput(
        select,
        node -> {
          if (!(node instanceof SqlCall call)) {
            return null;
          }
          SqlNode shift = RowShifts.rewrite(call, validator.language());
          AggregateDefinition function = AggregateDefinition.calledBy(call);
          makesRows[0] |= shift != null || (function != null && function.makesRows());
          return shift;
        });
    if (makesRows[0] && select.getGroup() == null) {
      select.setGroupBy(new SqlNodeList(select.getParserPosition()));
    }
    if ((clauses.has(SeriesClause.EXTERNAL_WINDOW)
            ? !clauses.has(SeriesClause.AGG)
            : clauses.has(SeriesClause.PARTITION_BY) && clauses.window() == null)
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
      select.setWhere(SeriesQuery.and(select.getWhere(), having));
      select.setHaving(null);
    }
  }

  @Override
  public void afterFrom(SqlSelect select, FromClause from) {
    SeriesClauses clauses = waiting.remove(select);
    if (clauses == null) {
      return;
    }
    SeriesQuery query = new SeriesQuery(validator, select, from, clauses);
    clauses.rewrite(operand -> NameResolver.resolve(operand, from));
    ExternalWindows.nameColumns(query);
    PseudoColumns.resolveBounds(query);
    List<SqlNode> partitionKeys = new ArrayList<>();
    for (SqlNode key : clauses.operands(SeriesClause.PARTITION_BY)) {
      SqlNode expression = query.overRows(PlainColumns.meaning(query, key), "PARTITION BY");
      query.typeOf(expression);
      partitionKeys.add(expression);
    }
    ExternalWindows external =
        clauses.has(SeriesClause.EXTERNAL_WINDOW)
            ? new ExternalWindows(query, partitionKeys)
            : null;
    GapFill gapFill = GapFill.takeFrom(query);
    PartitionLimits limits = new PartitionLimits(query, partitionKeys);
    boolean grouped = validator.isAggregate(select);
    if (grouped) {
      if (gapFill == null) {
        group(query, partitionKeys, external);
      } else {
        fillGaps(query, partitionKeys, gapFill);
      }
    }
    SeriesCalls.bindOvers(query);
    limits.apply(grouped);
    FillMethod fillMethod = clauses.fillMethod();
    if (fillMethod != null) {
      fillMethod.apply(query, gapFill != null);
    }
  }

  private static void fillGaps(SeriesQuery query, List<SqlNode> partitionKeys, GapFill gapFill) {
    SeriesCalls calls = new SeriesCalls(query);
    SeriesCalls.Use maker = calls.rowMaker();
    if (maker != null) {
      throw maker.fault("cannot be used while gaps are filled; put one of them in a subquery");
    }
    partitionKeys.forEach(query::addKey);
    gapFill.read();
    new PlainColumns(query).groupByTags(true);
    new PlainColumns(query).takeFromSelectedRow(calls.uses());
    query.keys().add(gapFill.finish());
  }

  private void group(
      SeriesQuery query, List<SqlNode> partitionKeys, @Nullable ExternalWindows external) {
    SeriesCalls calls = new SeriesCalls(query);
    SeriesCalls.Use maker = calls.rowMaker();
    SeriesClause window = external == null ? query.clauses().window() : null;
    if (maker != null) {
      checkPlace(maker, query, window);
    }
    if (external != null) {
      external.groupByWindow();
    }
    partitionKeys.forEach(query::addKey);
    boolean hasKeys = !query.keys().isEmpty();
    WindowClauseReader windows = window == null ? null : new WindowClauseReader(query, window);
    if (windows != null) {
      windows.read();
    }
    new PlainColumns(query).groupByTags(hasKeys || windows != null || maker != null);
    boolean keepsRows = windows != null && windows.keepsRows(calls);
    GroupingMarker.Builder shape = maker == null ? null : makeRows(maker, query);
    if (maker == null && keepsRows) {
      new PlainColumns(query).takeFromCurrentRow();
    } else if (maker == null) {
      new PlainColumns(query).takeFromSelectedRow(calls.uses());
    }
    if (external != null) {
      external.fill();
    }
    if (windows != null) {
      boolean complete =
          window == SeriesClause.RANGE ? maker != null : validator.aggregates(query.select());
      query.keys().add(windows.finish(complete));
    } else if (shape != null) {
      query.keys().add(shape.build(query.select().getParserPosition()));
    }
    if (windows == null && (maker == null || maker.function() == SeriesDefinitions.HISTOGRAM)) {
      EmptyInputs.apply(query, calls.uses(), hasKeys);
    }
  }

  private static void checkPlace(
      SeriesCalls.Use maker, SeriesQuery query, @Nullable SeriesClause window) {
    AggregateDefinition.Role role = maker.role();
    if (role == AggregateDefinition.Role.INTERPOLATION) {
      if (window != SeriesClause.RANGE) {
        throw maker.fault("needs RANGE(first, last) EVERY(step) FILL(mode) after WHERE");
      }
    } else if (window != null
        && (window == SeriesClause.RANGE
            || role == AggregateDefinition.Role.DISTINCT_ROWS
            || (role == AggregateDefinition.Role.ROW_BY_ROW && window == SeriesClause.SAMPLE_BY))) {
      throw maker.fault(
          "cannot be used with " + window.words() + "; put one of them in a subquery");
    } else if (query.clauses().fills()) {
      throw maker.fault("gives several rows for a window, so it cannot be used with FILL");
    }
    if (query.clauses().hasGroupKeys()) {
      if (role == AggregateDefinition.Role.ROW_BY_ROW) {
        throw maker.fault("cannot be used with GROUP BY; write PARTITION BY instead");
      }
    } else if (!query.groupsByDriver()) {
      // Plain columns come from each row, so they do not imply keys as they may beside aggregates.
      query.keys().clear();
    }
  }

  /** Rewrites a query for a function that gives several rows; returns the shape that it needs. */
  private static GroupingMarker.@Nullable Builder makeRows(
      SeriesCalls.Use maker, SeriesQuery query) {
    SqlParserPos position = maker.call().getParserPosition();
    if (maker.function() == SeriesDefinitions.UNIQUE) {
      unique(maker, query);
      return null;
    }
    if (maker.role() == AggregateDefinition.Role.INTERPOLATION) {
      skipNullsOfInterp(query);
      return null;
    }
    if (maker.function() != SeriesDefinitions.HISTOGRAM) {
      new PlainColumns(query).takeFromCurrentRow();
    }
    if (maker.role() == AggregateDefinition.Role.ROWS_OF_GROUP) {
      return new GroupingMarker.Builder(GroupingMarker.Output.ROWS_OF_GROUP);
    }
    GroupingMarker.Builder shape = new GroupingMarker.Builder(GroupingMarker.Output.ROW_BY_ROW);
    FromColumn time = query.time();
    if (time != null
        && !query.groupsByDriver()
        && !query.clauses().has(SeriesClause.IN_GIVEN_ORDER)) {
      shape.operand(GroupingMarker.Role.TIME, time.identifier(position));
    }
    return shape;
  }

  /** UNIQUE is the first row of a group for each value. */
  private static void unique(SeriesCalls.Use maker, SeriesQuery query) {
    SqlParserPos position = maker.call().getParserPosition();
    List<SqlNode> operands = maker.call().getOperandList();
    SqlCall first = SeriesDefinitions.FIRST_ROW.unbound().createCall(position, operands);
    query.rewriteOutput(
        node -> query.same(node, maker.call()) ? SyntaxTrees.copyCalls(first) : null);
    new PlainColumns(query)
        .takeFromSelectedRow(
            List.of(new SeriesCalls.Use(first, first, SeriesDefinitions.FIRST_ROW)));
    SqlNode value = SyntaxTrees.copyCalls(operands.get(0));
    query.addKey(
        value instanceof SqlLiteral
            ? SqlStdOperatorTable.IS_NULL.createCall(position, value)
            : value);
  }

  private static void skipNullsOfInterp(SeriesQuery query) {
    query.rewriteOutput(
        node -> {
          if (node instanceof SqlCall call
              && call.getOperator() instanceof BoundAggregate function
              && function.options().equals(List.of(1L))) {
            query.addToWhere(
                SqlStdOperatorTable.IS_NOT_NULL.createCall(
                    call.getParserPosition(), SyntaxTrees.copyCalls(call.operand(0))));
          }
          return null;
        });
  }
}
