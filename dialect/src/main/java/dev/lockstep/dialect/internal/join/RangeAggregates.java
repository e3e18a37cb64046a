package dev.lockstep.dialect.internal.join;

import dev.lockstep.dialect.internal.join.JoinForm.Kind;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.BoundAggregate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.Strong;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the aggregates over window joins of the RANGE form. They skip the padding of an empty
 * window, and in a chain of such joins each aggregate sees the window of its own join alone.
 */
final class RangeAggregates {
  private final Aggregate aggregate;
  private final Project arguments;
  private final List<PendingJoin> chain;
  private final JoinLowering lowering;
  private final RexBuilder rexBuilder;

  /** The number of columns of the chain's driver. */
  private final int driverWidth;

  /** For each aggregate call, its column in the plan so far, once it is computed. */
  private final int[] results;

  private RangeAggregates(
      Aggregate aggregate, Project arguments, List<PendingJoin> chain, JoinLowering lowering) {
    this.aggregate = aggregate;
    this.arguments = arguments;
    this.chain = chain;
    this.lowering = lowering;
    this.rexBuilder = aggregate.getCluster().getRexBuilder();
    this.driverWidth = chain.get(0).getLeft().getRowType().getFieldCount();
    this.results = new int[aggregate.getAggCallList().size()];
  }

  /** Returns the lowered plan, or null if the aggregate is over something else. */
  static @Nullable RelNode lower(Aggregate aggregate, JoinLowering lowering) {
    if (aggregate.getGroupCount() != 1
        || !(aggregate.getInput() instanceof Project arguments)
        || !JoinLowering.isDriverRow(arguments.getProjects().get(aggregate.getGroupSet().nth(0)))) {
      return null;
    }
    Filter where = arguments.getInput() instanceof Filter filter ? filter : null;
    List<PendingJoin> chain = new ArrayList<>();
    RelNode node = where == null ? arguments.getInput() : where.getInput();
    while (node instanceof PendingJoin join && join.form().kind() == Kind.RANGE) {
      chain.add(join);
      node = join.getLeft();
    }
    Collections.reverse(chain);
    return chain.isEmpty()
        ? null
        : new RangeAggregates(aggregate, arguments, chain, lowering).build(where);
  }

  private RelNode build(@Nullable Filter where) {
    RelNode plan = chain.get(0).getLeft();
    boolean filtersDriver =
        where != null && usedBy(List.of(where.getCondition())).length() <= driverWidth;
    if (where != null && filtersDriver) {
      plan = where.copy(where.getTraitSet(), plan, where.getCondition());
    } else if (where != null && chain.size() > 1) {
      throw error("After several window joins, WHERE can test only the first table; use ON");
    }
    plan = lowering.lower(plan);
    for (PendingJoin join : chain) {
      plan = aggregateWindow(plan, join, filtersDriver ? null : where);
    }
    List<RexNode> columns = new ArrayList<>();
    columns.add(rexBuilder.makeInputRef(plan, plan.getRowType().getFieldCount() - 1));
    for (int result : results) {
      columns.add(rexBuilder.makeInputRef(plan, result));
    }
    return Plans.project(plan, columns, aggregate.getRowType());
  }

  /** Returns the driver's columns, then the aggregates over one join, then the row's number. */
  private RelNode aggregateWindow(RelNode driver, PendingJoin written, @Nullable Filter where) {
    int width = driver.getRowType().getFieldCount();
    int probeStart = written.getLeft().getRowType().getFieldCount();
    IntUnaryOperator place = i -> i < driverWidth ? i : i - probeStart + width;
    if (!isWithin(usedBy(List.of(written.getCondition())), written)) {
      throw error("The ON of a window join cannot use the table of an earlier window join");
    }
    RelDataType pair =
        SqlValidatorUtil.createJoinType(
            rexBuilder.getTypeFactory(),
            driver.getRowType(),
            written.getRight().getRowType(),
            null,
            List.of());
    RexNode marker = JoinLowering.renumber(written.getCondition(), place, pair);
    PendingJoin join = new PendingJoin(driver, written.getRight(), marker, written.getJoinType());
    RelNode pairs = lowering.build((PendingJoin) lowerAbove(join, driver), true);
    if (where != null) {
      pairs = lowerAbove(where.copy(where.getTraitSet(), pairs, where.getCondition()), pairs);
    }

    // The arguments keep their places, so that the calls need no renumbering.
    List<RexNode> inputs = new ArrayList<>();
    for (RexNode argument : arguments.getProjects()) {
      inputs.add(
          JoinLowering.isDriverRow(argument) || !isWithin(usedBy(List.of(argument)), written)
              ? rexBuilder.makeLiteral(false)
              : JoinLowering.renumber(argument, place, pairs.getRowType()));
    }
    List<AggregateCall> calls = new ArrayList<>();
    for (RexNode column : Plans.columns(pairs).subList(0, width)) {
      calls.add(anyValue(inputs.size(), column.getType()));
      inputs.add(column);
    }
    RexNode probeTime =
        JoinLowering.renumber(join.clause(JoinMarker.RIGHT_TIME), i -> i, pairs.getRowType());

    for (int i = 0; i < results.length; i++) {
      AggregateCall call = aggregate.getAggCallList().get(i);
      if (joinOf(call) == written) {
        results[i] = calls.size();
        calls.add(withoutPadding(call, probeTime, width, inputs));
      }
    }
    inputs.add(rexBuilder.makeInputRef(pairs, pairs.getRowType().getFieldCount() - 1));
    RelNode projected = lowerAbove(Plans.project(pairs, inputs), pairs);
    RelNode grouped =
        LogicalAggregate.create(
            projected, List.of(), ImmutableBitSet.of(inputs.size() - 1), null, calls);
    List<RexNode> columns = Plans.columns(grouped);
    Collections.rotate(columns, -1);
    return Plans.project(grouped, columns);
  }

  /** Lowers what a node has apart from an input that is lowered already. */
  private RelNode lowerAbove(RelNode node, RelNode lowered) {
    return Plans.mapChildren(node, child -> child == lowered ? child : lowering.lower(child));
  }

  private AggregateCall anyValue(int column, RelDataType type) {
    return AggregateCall.create(
        SqlStdOperatorTable.ANY_VALUE,
        false,
        false,
        false,
        List.of(),
        List.of(column),
        -1,
        null,
        RelCollations.EMPTY,
        type,
        null);
  }

  private AggregateCall withoutPadding(
      AggregateCall call, RexNode probeTime, int probeStart, List<RexNode> inputs) {
    if (call.getAggregation().getKind() == SqlKind.ANY_VALUE) {
      return call;
    }
    RexNode matched = rexBuilder.makeCall(SqlStdOperatorTable.IS_NOT_NULL, probeTime);
    // Calcite's JSON drops a FILTER, so the first argument of the padding is made NULL as well.
    List<Integer> operands = new ArrayList<>(call.getArgList());
    if (operands.isEmpty() && call.getAggregation().getKind() == SqlKind.COUNT) {
      operands.add(inputs.size());
      inputs.add(probeTime);
    } else if (!operands.isEmpty()) {
      RexNode first = inputs.get(operands.get(0));
      ImmutableBitSet padded =
          RelOptUtil.InputFinder.bits(first).except(ImmutableBitSet.range(probeStart));
      if (!Strong.isNull(first, padded) && !(call.getAggregation() instanceof BoundAggregate)) {
        RelDataType type =
            rexBuilder.getTypeFactory().createTypeWithNullability(first.getType(), true);
        operands.set(0, inputs.size());
        inputs.add(
            rexBuilder.makeCall(
                type,
                SqlStdOperatorTable.CASE,
                List.of(matched, first, rexBuilder.makeNullLiteral(type))));
      }
    }
    RexNode filter =
        call.hasFilter()
            ? RexUtil.composeConjunction(rexBuilder, List.of(inputs.get(call.filterArg), matched))
            : matched;
    if (!inputs.contains(filter)) {
      inputs.add(filter);
    }
    // With a filter the function may see no row, which can make its type nullable.
    boolean counts =
        !call.getType().isNullable() && call.getAggregation().getKind() == SqlKind.COUNT;
    return AggregateCall.create(
        call.getParserPosition(),
        call.getAggregation(),
        call.isDistinct(),
        call.isApproximate(),
        call.ignoreNulls(),
        call.rexList,
        operands,
        inputs.indexOf(filter),
        call.distinctKeys,
        call.collation,
        rexBuilder.getTypeFactory().createTypeWithNullability(call.getType(), !counts),
        call.name);
  }

  /** Returns the join whose probe a call reads; the last one if it reads none. */
  private PendingJoin joinOf(AggregateCall call) {
    List<RexNode> used = new ArrayList<>();
    call.getArgList().forEach(argument -> used.add(arguments.getProjects().get(argument)));
    if (call.hasFilter()) {
      used.add(arguments.getProjects().get(call.filterArg));
    }
    for (int i = chain.size() - 1; i >= 0; i--) {
      if (isWithin(usedBy(used), chain.get(i))) {
        return chain.get(i);
      }
    }
    throw error("An aggregate can use the rows of only one window join");
  }

  private static ImmutableBitSet usedBy(List<RexNode> expressions) {
    return RelOptUtil.InputFinder.bits(expressions, null);
  }

  /** Returns whether all columns belong to the chain's driver or to one join's probe. */
  private boolean isWithin(ImmutableBitSet columns, PendingJoin join) {
    int start = join.getLeft().getRowType().getFieldCount();
    int end = join.getRowType().getFieldCount();
    return ImmutableBitSet.range(driverWidth)
        .union(ImmutableBitSet.range(start, end))
        .contains(columns);
  }

  private StatementException error(String message) {
    return new StatementException(chain.get(chain.size() - 1).form().position(), message);
  }
}
