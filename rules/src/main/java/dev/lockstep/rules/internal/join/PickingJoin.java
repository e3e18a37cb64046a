package dev.lockstep.rules.internal.join;

import com.google.common.collect.Lists;
import dev.lockstep.adapter.internal.catalog.SourceTable;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.internal.node.MatchShape;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * A left join for whoever has a condition and a pick, but does not know which columns are times.
 * The rules later move the condition into the window and the keys.
 */
public final class PickingJoin {
  private final JoinDraft draft;

  /** Starts a join with a condition over the columns of the driver and then the probe. */
  public PickingJoin(RelNode driver, RelNode probe, RexNode condition, boolean numbered) {
    RexBuilder rex = driver.getCluster().getRexBuilder();
    List<RexNode> parts = new ArrayList<>(List.of(condition));
    for (RexNode part : RelOptUtil.conjunctions(condition)) {
      parts.addAll(part.isA(SqlKind.OR) ? impliedBounds(part, rex) : Set.of());
    }
    LogicalTimeJoin join =
        LogicalTimeJoin.create(
            driver,
            probe,
            JoinRelType.LEFT,
            OrdinaryJoins.EVERY_ROW,
            Pairs.and(driver, parts),
            numbered);
    this.draft = new JoinDraft(join, driver, probe);
  }

  /**
   * Returns the comparisons by {@code >=} that follow from a condition, as from one that breaks
   * ties.
   */
  private static Set<RexNode> impliedBounds(RexNode condition, RexBuilder rex) {
    Set<RexNode> bounds = new LinkedHashSet<>();
    List<RexNode> operands = condition instanceof RexCall call ? call.getOperands() : List.of();
    if (condition.isA(SqlKind.OR)) {
      bounds.addAll(impliedBounds(operands.get(0), rex));
      Util.skip(operands).forEach(other -> bounds.retainAll(impliedBounds(other, rex)));
    } else if (condition.isA(SqlKind.AND)) {
      operands.forEach(part -> bounds.addAll(impliedBounds(part, rex)));
    }
    if (operands.isEmpty() || Types.of(operands.get(0).getType()).storage() != Type.Storage.LONG) {
      return bounds;
    }
    if (condition.isA(
        Set.of(SqlKind.EQUALS, SqlKind.GREATER_THAN, SqlKind.GREATER_THAN_OR_EQUAL))) {
      bounds.add(rex.makeCall(SqlStdOperatorTable.GREATER_THAN_OR_EQUAL, operands));
    }
    if (condition.isA(Set.of(SqlKind.EQUALS, SqlKind.LESS_THAN, SqlKind.LESS_THAN_OR_EQUAL))) {
      bounds.add(rex.makeCall(SqlStdOperatorTable.GREATER_THAN_OR_EQUAL, Lists.reverse(operands)));
    }
    return bounds;
  }

  /**
   * A merge on a column of the probe.
   *
   * @param keepsOrder whether the driver is known to be in the order of its time already
   */
  public record Merge(RelNode rows, int probeTime, boolean keepsOrder) {}

  /** Returns whether {@link SplitJoins} does better than one merge could. */
  public boolean splits() {
    return SplitJoins.hasCases(draft);
  }

  /** Returns the join with no window, and at most so many matches for a driver row. */
  public RelNode withoutTimes(int limit) {
    JoinShape shape = draft.shape();
    return draft.build(
        new JoinShape(shape.type(), MatchShape.onCondition(limit), shape.conditions()));
  }

  /**
   * Returns the join as a merge, or null if the condition compares no fitting column.
   *
   * @param pick null for any one match
   * @param time the probe's column that must be the time, or -1
   * @param onEquality whether an equality will do if there is no other comparison
   */
  public @Nullable Merge merge(@Nullable Pick pick, int time, boolean onEquality) {
    List<TimeComparison> all = TimeConditions.comparisons(draft);
    List<RexNode> columns =
        IntStream.range(0, Pairs.width(draft.probe().original()))
            .mapToObj(draft.probe()::expression)
            .toList();
    TimeComparison best =
        all.stream()
            .filter(each -> onEquality || each.operator() != SqlKind.EQUALS)
            .filter(
                each ->
                    time < 0
                        ? columns.contains(each.probe())
                        : columns.get(time).equals(each.probe()))
            .max(Comparator.comparingInt(each -> merit(each, all)))
            .orElse(null);
    if (best == null) {
      return null;
    }
    Pick.Kind nearest = best.limitsBelow() ? Pick.Kind.EARLIEST : Pick.Kind.LATEST;
    int probeTime = time < 0 ? columns.indexOf(best.probe()) : time;
    TimeWindow open = TimeConditions.openWindow(best, draft);
    MatchShape match =
        new MatchShape(
            pick == null ? new Pick(nearest, 1, false, false) : pick,
            open.withTimes(open.driver(), new TimeWindow.Time(probeTime, null)),
            -1,
            List.of());
    return new Merge(
        draft.build(new JoinShape(draft.shape().type(), match, draft.shape().conditions())),
        probeTime,
        ascends(draft.driver().build(), open.driver().column()));
  }

  /** Prefers a window with two ends, then timestamps, then a driver's time that needs no sort. */
  private int merit(TimeComparison comparison, List<TimeComparison> all) {
    boolean closed =
        all.stream()
            .anyMatch(
                other ->
                    other.probe().equals(comparison.probe())
                        && other.operator() != SqlKind.EQUALS
                        && other.limitsBelow() != comparison.limitsBelow());
    RelNode driver = draft.driver().original();
    boolean ordered =
        IntStream.range(0, Pairs.width(driver))
            .anyMatch(
                i ->
                    draft.driver().expression(i).equals(comparison.driver()) && ascends(driver, i));
    return (closed ? 8 : 0)
        + (comparison.isOnTimestamps() ? 4 : 0)
        + (ordered ? 2 : 0)
        + (comparison.limitsBelow() ? 1 : 0);
  }

  /** Returns whether a column of a logical plan plainly comes in ascending order. */
  private static boolean ascends(RelNode node, int column) {
    if (node instanceof Project project) {
      return !project.containsOver()
          && Nodes.uncast(project.getProjects().get(column)) instanceof RexInputRef source
          && ascends(project.getInput(), source.getIndex());
    }
    if (node instanceof LogicalTimeJoin join) {
      return column == join.match().driverTime() && join.followsDriver();
    }
    if (node instanceof Aggregate groups && groups.getGroupCount() == 1 && column > 0) {
      // The groups of a numbered join carry the driver's columns.
      AggregateCall call = groups.getAggCallList().get(column - 1);
      return call.getAggregation().getKind() == SqlKind.ANY_VALUE
          && ascends(groups.getInput(), call.getArgList().get(0));
    }
    if (node instanceof Filter || node instanceof Correlate) {
      return column < Pairs.width(node.getInput(0)) && ascends(node.getInput(0), column);
    }
    SourceTable table =
        node instanceof TableScan scan ? scan.getTable().unwrap(SourceTable.class) : null;
    return table != null && table.source().isOrdered() && table.source().timeColumn() == column;
  }
}
