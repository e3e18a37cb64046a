package dev.lockstep.dialect.internal.window;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.rel.LogicalFill;
import dev.lockstep.rel.internal.Plans;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindowBounds;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.util.Util;

/**
 * Fills the empty windows of {@link ExternalWindows}, which an outer join has kept, below HAVING.
 */
final class ExternalFill extends RexShuttle {
  /**
   * A condition of HAVING. Its operands are whether to fill even if no window has rows, the number
   * of a window's rows, its start, and the keys.
   */
  static final MarkerOperator MARKER = new MarkerOperator("$FILLS_WINDOWS", ReturnTypes.BOOLEAN);

  private final RexBuilder rexBuilder;
  private final List<RexNode> columns;
  private final RexNode hasRows;
  private final RexNode start;
  private final List<RexNode> keys;

  private ExternalFill(RelNode windows, List<RexNode> operands) {
    rexBuilder = windows.getCluster().getRexBuilder();
    columns = Plans.columns(windows);
    hasRows =
        rexBuilder.makeCall(
            SqlStdOperatorTable.GREATER_THAN,
            operands.get(1),
            rexBuilder.makeBigintLiteral(BigDecimal.ZERO));
    start = operands.get(2);
    keys = Util.skip(operands, 3);
  }

  static boolean isIn(Filter filter) {
    return RelOptUtil.conjunctions(filter.getCondition()).stream().anyMatch(ExternalFill::isMarker);
  }

  private static boolean isMarker(RexNode condition) {
    return condition instanceof RexCall call && call.getOperator() == MARKER;
  }

  /**
   * Returns the select list over the filled windows, and over what a function makes of the rest of
   * HAVING.
   */
  static Project lower(Project select, Filter having, Function<Filter, RelNode> lowerHaving) {
    List<RexNode> conditions = RelOptUtil.conjunctions(having.getCondition());
    RexCall marker =
        (RexCall) conditions.remove(Iterables.indexOf(conditions, ExternalFill::isMarker));
    ExternalFill fill = new ExternalFill(having.getInput(), marker.getOperands());
    List<RexNode> items = fill.apply(select.getProjects());
    conditions.replaceAll(fill::apply);
    if (!marker.getOperands().get(0).isAlwaysTrue()) {
      conditions.add(fill.column(fill.someWindowHasRows()));
    }
    RelNode rows = Plans.project(having.getInput(), fill.columns);
    if (!conditions.isEmpty()) {
      rows =
          lowerHaving.apply(
              LogicalFilter.create(rows, RexUtil.composeConjunction(fill.rexBuilder, conditions)));
    }
    return select.copy(select.getTraitSet(), rows, items, select.getRowType());
  }

  private RexNode column(RexNode value) {
    if (!columns.contains(value)) {
      columns.add(value);
    }
    return new RexInputRef(columns.indexOf(value), value.getType());
  }

  private RexNode someWindowHasRows() {
    return rexBuilder.makeOver(
        rexBuilder.getTypeFactory().createTypeWithNullability(hasRows.getType(), true),
        SqlStdOperatorTable.MAX,
        List.of(hasRows),
        keys,
        ImmutableList.of(),
        RexWindowBounds.UNBOUNDED_PRECEDING,
        RexWindowBounds.UNBOUNDED_FOLLOWING,
        false,
        true,
        false,
        false,
        false);
  }

  @Override
  public RexNode visitCall(RexCall call) {
    if (!(call.getOperator() instanceof FillMarker marker)) {
      return super.visitCall(call);
    }
    RelDataType type = call.getType();
    RexNode own = rexBuilder.makeAbstractCast(type, call.getOperands().get(0), false);
    RexNode orNull = choice(own, rexBuilder.makeNullLiteral(type));
    LogicalFill.Column fill = marker.column(call);
    return column(
        switch (fill.method()) {
          case VALUE ->
              choice(
                  own,
                  rexBuilder.makeAbstractCast(type, Objects.requireNonNull(fill.value()), false));
          case PREV, NEXT -> {
            SqlAggFunction shift =
                fill.method() == LogicalFill.Method.PREV
                    ? SqlStdOperatorTable.LAG
                    : SqlStdOperatorTable.LEAD;
            yield choice(
                own, RowShifts.over(rexBuilder, shift, List.of(orNull), true, keys, start));
          }
          default -> orNull;
        });
  }

  private RexNode choice(RexNode own, RexNode ifEmpty) {
    return rexBuilder.makeCall(
        own.getType(), SqlStdOperatorTable.CASE, List.of(hasRows, own, ifEmpty));
  }
}
