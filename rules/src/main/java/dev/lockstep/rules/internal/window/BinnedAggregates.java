package dev.lockstep.rules.internal.window;

import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.rel.LogicalTimeWindow;
import dev.lockstep.rel.WindowClause;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.function.BoundAggregate;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import dev.lockstep.rel.internal.function.TimeDefinitions;
import dev.lockstep.rel.internal.function.Truncation;
import dev.lockstep.rel.internal.type.Literals;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.volcano.RelSubset;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Runs {@code GROUP BY date_bin(...)} or {@code TIMETRUNCATE(...)} as the time window that it is.
 */
final class BinnedAggregates {
  private BinnedAggregates() {}

  /** Returns the window, or null unless a key bins a time that ascends and is never NULL. */
  static @Nullable RelNode asWindow(LogicalAggregate aggregate, Project input) {
    if (input.containsOver()
        || !Aggregate.isSimple(aggregate)
        || aggregate.getAggCallList().stream().anyMatch(BinnedAggregates::needsPlainGroups)) {
      return null;
    }
    for (int key : aggregate.getGroupSet()) {
      RexNode bin = input.getProjects().get(key);
      Truncation truncation = Truncation.of(bin, Nodes.zone(aggregate));
      if (truncation != null
          && truncation.operand() instanceof RexInputRef time
          && Nodes.isNeverNull(input.getInput(), time.getIndex())
          && ascends(input.getInput(), time.getIndex())
          && (isDateBin(bin) || ((RexCall) bin).getOperands().size() == 2)
          && aggregate.getAggCallList().stream()
              .noneMatch(call -> call.getArgList().contains(key))) {
        return window(aggregate, input, key, (RexCall) bin);
      }
    }
    return null;
  }

  /**
   * A logical node's claim is enough under Volcano, which sorts if it must, and counts the cost.
   */
  private static boolean ascends(RelNode node, int column) {
    return node instanceof RelSubset
        ? Orders.claimedBy(node).contains(Orders.by(column))
        : Orders.ascends(node, column);
  }

  /** ELAPSED and TWA would look past the edges of a window, but not of a group. */
  private static boolean needsPlainGroups(AggregateCall call) {
    return call.hasCollation()
        || call.getAggregation().getKind() == SqlKind.GROUPING
        || (call.getAggregation() instanceof BoundAggregate bound
            && bound.function() == SeriesDefinitions.ELAPSED);
  }

  private static boolean isDateBin(RexNode bin) {
    return ((RexCall) bin).getOperator().equals(TimeDefinitions.DATE_BIN);
  }

  private static RelNode window(LogicalAggregate aggregate, Project input, int key, RexCall bin) {
    List<RexNode> operands = bin.getOperands();
    List<RexNode> columns = new ArrayList<>(input.getProjects());
    columns.set(key, operands.get(0));
    Span span = Literals.span((RexLiteral) operands.get(1));
    TemporalAmount size = span.toTemporal();
    ZoneId zone = span.unit() == Span.Unit.NANOS ? null : Nodes.zone(aggregate);
    RexBuilder rexBuilder = aggregate.getCluster().getRexBuilder();
    List<Integer> keys = aggregate.getGroupSet().clear(key).asList();
    RelNode window =
        LogicalTimeWindow.create(
            Nodes.project(input.getInput(), columns),
            keys,
            key,
            new WindowClause.Interval(size, size, Duration.ZERO, zone, false),
            List.of(),
            isDateBin(bin)
                ? rexBuilder.makeAbstractCast(bin.getType(), operands.get(2), false)
                : null,
            aggregate.getAggCallList());
    List<RexNode> output = new ArrayList<>();
    for (int group : aggregate.getGroupSet()) {
      output.add(rexBuilder.makeInputRef(window, group == key ? keys.size() : keys.indexOf(group)));
    }
    List<RexNode> all = Plans.columns(window);
    output.addAll(Util.last(all, aggregate.getAggCallList().size()));
    return Plans.project(window, output, aggregate.getRowType());
  }
}
