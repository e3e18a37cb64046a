package dev.lockstep.dialect.internal.window;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.latest.LatestOn;
import dev.lockstep.dialect.internal.pattern.RowPatternLowering;
import dev.lockstep.rel.LogicalPartitionLimit;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.function.BoundAggregate;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Replaces the markers that {@link SeriesStep} left in a converted plan with logical nodes. */
final class SeriesLowering {
  private SeriesLowering() {}

  /** Returns a plan with the same row type and no marker. */
  static RelNode lower(RelNode original) {
    RelNode node = Plans.mapChildren(original, SeriesLowering::lower);
    if (node instanceof Aggregate aggregate) {
      RexCall shape = MarkedAggregate.shapeOf(aggregate);
      if (shape == null) {
        return withOrders(aggregate);
      }
      if (awaitsFill(aggregate)) {
        return aggregate;
      }
      MarkedAggregate shaped = MarkedAggregate.of(aggregate, shape);
      return Plans.project(shaped.node(), shaped.columns(), aggregate.getRowType());
    }
    if (node instanceof Filter filter
        && !awaitsFill(filter.getInput())
        && !ExternalFill.isIn(filter)) {
      return LatestOn.lower(filter, SeriesLowering::withMarkers);
    }
    if (node instanceof Project project) {
      RelNode matches = RowPatternLowering.lower(project);
      if (matches != null) {
        return matches;
      }
      Filter having = project.getInput() instanceof Filter filter ? filter : null;
      if (having != null && ExternalFill.isIn(having)) {
        return FillMethodLowering.lower(
            ExternalFill.lower(project, having, SeriesLowering::withMarkers));
      }
      RelNode below = (having == null ? project : having).getInput();
      return FillMethodLowering.lower(
          awaitsFill(below) ? filled(project, having, (Aggregate) below) : project);
    }
    return node;
  }

  /** An aggregate with FILL is lowered together with the select list above it. */
  private static boolean awaitsFill(RelNode node) {
    RexCall shape = node instanceof Aggregate aggregate ? MarkedAggregate.shapeOf(aggregate) : null;
    return shape != null
        && shape.getOperator() instanceof GroupingMarker marker
        && marker.fill() != null
        && marker.output() != GroupingMarker.Output.ROWS_OF_WINDOW;
  }

  private static Project filled(Project select, @Nullable Filter having, Aggregate aggregate) {
    List<RexNode> expressions = new ArrayList<>(select.getProjects());
    List<RexNode> conditions =
        RelOptUtil.conjunctions(having == null ? null : having.getCondition());
    RexCall beforeFill = remove(GapFill.BEFORE_FILL, conditions);
    expressions.addAll(conditions);
    FillLowering lowering =
        new FillLowering(
            aggregate,
            requireNonNull(MarkedAggregate.shapeOf(aggregate)),
            expressions,
            beforeFill == null ? null : beforeFill.getOperands().get(0));
    RelNode rows = lowering.fill();
    if (having != null && !conditions.isEmpty()) {
      RexNode rest = RexUtil.composeConjunction(select.getCluster().getRexBuilder(), conditions);
      rows = withMarkers(having.copy(having.getTraitSet(), rows, rest.accept(lowering)));
    }
    return select.copy(
        select.getTraitSet(), rows, lowering.apply(select.getProjects()), select.getRowType());
  }

  /** Gives the calls that need their rows in time order a collation. */
  private static RelNode withOrders(Aggregate aggregate) {
    List<AggregateCall> calls = new ArrayList<>(aggregate.getAggCallList());
    calls.replaceAll(BoundAggregate::withOrder);
    return calls.equals(aggregate.getAggCallList())
        ? aggregate
        : aggregate.copy(
            aggregate.getTraitSet(),
            aggregate.getInput(),
            aggregate.getGroupSet(),
            aggregate.getGroupSets(),
            calls);
  }

  /** Replaces the markers among the conditions of WHERE or HAVING. */
  private static RelNode withMarkers(Filter filter) {
    List<RexNode> conditions = RelOptUtil.conjunctions(filter.getCondition());
    RexCall limits = remove(PartitionLimits.LIMITS, conditions);
    boolean countsNothing = remove(EmptyInputs.COUNTS_NOTHING, conditions) != null;
    if (limits == null && !countsNothing) {
      return filter;
    }
    RelNode rows =
        countsNothing
            ? EmptyInputs.withZeroCounts((Aggregate) filter.getInput())
            : filter.getInput();
    if (!conditions.isEmpty()) {
      RexNode rest = RexUtil.composeConjunction(filter.getCluster().getRexBuilder(), conditions);
      rows = filter.copy(filter.getTraitSet(), rows, rest);
    }
    return limits == null ? rows : limited(rows, limits.getOperands());
  }

  private static @Nullable RexCall remove(MarkerOperator marker, List<RexNode> conditions) {
    int place =
        Iterables.indexOf(
            conditions, part -> part instanceof RexCall call && call.getOperator() == marker);
    return place < 0 ? null : (RexCall) conditions.remove(place);
  }

  private static RelNode limited(RelNode rows, List<RexNode> operands) {
    List<RexNode> columns = Plans.columns(rows);
    List<Integer> keys = new ArrayList<>();
    for (RexNode key : Util.skip(operands, PartitionLimits.FIRST_KEY)) {
      if (!columns.contains(key)) {
        columns.add(key);
      }
      keys.add(columns.indexOf(key));
    }
    RelNode limit =
        LogicalPartitionLimit.create(
            Plans.project(rows, columns), keys, operands.subList(0, PartitionLimits.FIRST_KEY));
    return Plans.project(limit, Plans.columns(rows));
  }
}
