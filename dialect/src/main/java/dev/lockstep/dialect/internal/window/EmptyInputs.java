package dev.lockstep.dialect.internal.window;

import static dev.lockstep.dialect.internal.Dialect.Switch.NO_ROW_FROM_EMPTY_AGGREGATE;
import static java.util.Objects.requireNonNull;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.join.JoinForm;
import dev.lockstep.dialect.internal.join.JoinMarker;
import dev.lockstep.rel.LogicalDefaultRow;
import dev.lockstep.rel.internal.function.BoundAggregate;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;

/** Settles what an aggregate query without keys gives when it finds no rows. */
final class EmptyInputs {
  /** A condition of HAVING that asks for a row with counts of 0 if there is no group. */
  static final MarkerOperator COUNTS_NOTHING =
      new MarkerOperator("$COUNTS_NOTHING", ReturnTypes.BOOLEAN);

  private EmptyInputs() {}

  /** Adds to the HAVING of a query that has no window clause, and no function of several rows. */
  static void apply(SeriesQuery query, List<SeriesCalls.Use> uses, boolean hasKeys) {
    SqlParserPos position = query.select().getParserPosition();
    boolean counts = uses.stream().anyMatch(use -> isCount(use.call().getOperator()));
    boolean onlyCountsSurvive = query.has(NO_ROW_FROM_EMPTY_AGGREGATE);
    if (query.groupsByDriver()) {
      JoinForm join = requireNonNull(JoinMarker.formOf(query.select().getFrom()));
      if (onlyCountsSurvive && counts && join.kind() == JoinForm.Kind.WINDOW && join.limit() != 0) {
        query.addToHaving(COUNTS_NOTHING.createCall(position));
      }
    } else if (!hasKeys
        && (query.clauses().has(SeriesClause.PARTITION_BY)
            || (onlyCountsSurvive && !counts && !uses.isEmpty()))) {
      SqlNode count = SqlStdOperatorTable.COUNT.createCall(position, SqlIdentifier.star(position));
      query.addToHaving(
          SqlStdOperatorTable.GREATER_THAN.createCall(
              position, count, ClauseConstants.of(0, position)));
    }
  }

  private static boolean isCount(SqlOperator function) {
    return function.getName().equalsIgnoreCase("COUNT")
        || BoundAggregate.functionOf(function) == SeriesDefinitions.HYPERLOGLOG;
  }

  /** Returns the node that {@link #COUNTS_NOTHING} above an aggregate stands for. */
  static RelNode withZeroCounts(Aggregate aggregate) {
    RexBuilder rexBuilder = aggregate.getCluster().getRexBuilder();
    List<RexNode> row = new ArrayList<>();
    for (RelDataTypeField field : aggregate.getRowType().getFieldList()) {
      int call = field.getIndex() - aggregate.getGroupCount();
      row.add(
          call >= 0 && isCount(aggregate.getAggCallList().get(call).getAggregation())
              ? rexBuilder.makeZeroLiteral(field.getType())
              : rexBuilder.makeNullLiteral(field.getType()));
    }
    return LogicalDefaultRow.create(aggregate, row);
  }
}
