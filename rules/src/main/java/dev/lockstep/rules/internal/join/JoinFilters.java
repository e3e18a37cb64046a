package dev.lockstep.rules.internal.join;

import static dev.lockstep.rules.internal.join.Pairs.width;

import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.LogicalTimeOffsets;
import dev.lockstep.rel.TimeMatch;
import dev.lockstep.rules.internal.relational.Filters;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.jspecify.annotations.Nullable;

/**
 * Moves conditions down through joins. A filter on the probe's columns stays above any join that
 * picks among its candidates, since below the join it would make another row win.
 */
final class JoinFilters {
  private JoinFilters() {}

  /** Returns whether each output row is there because of one driver row, whatever the others. */
  static boolean followsDriver(LogicalTimeJoin join) {
    return !join.joinType().generatesNullsOnLeft() && join.match().pick() != TimeMatch.Pick.SPLICE;
  }

  static @Nullable RelNode push(LogicalFilter filter) {
    if (filter.getInput() instanceof LogicalTimeOffsets offsets) {
      return Filters.intoFirstInput(filter, width(offsets.getInput()), column -> column);
    }
    if (!(filter.getInput() instanceof LogicalTimeJoin join) || !followsDriver(join)) {
      return null;
    }
    RexNode condition = filter.getCondition();
    if (join.joinType() == JoinRelType.INNER
        && join.match().takesAll()
        && !join.numbered()
        && RexUtil.SubQueryFinder.find(condition) == null) {
      RexNode both = Pairs.and(join, List.of(join.condition(), condition));
      return join.with(join.getLeft(), join.getRight(), both);
    }
    return Filters.intoFirstInput(filter, width(join.getLeft()), column -> column);
  }

  /**
   * Filters an input by the parts of the condition that read it alone, unless it keeps all rows.
   */
  static @Nullable RelNode pushCondition(LogicalTimeJoin join) {
    JoinRelType type = join.joinType();
    boolean filtersDriver = type == JoinRelType.INNER || type == JoinRelType.RIGHT;
    boolean filtersProbe = !type.generatesNullsOnLeft();
    int driverWidth = width(join.getLeft());
    List<RexNode> driver = new ArrayList<>();
    List<RexNode> probe = new ArrayList<>();
    List<RexNode> kept = new ArrayList<>();
    for (RexNode part : RelOptUtil.conjunctions(join.condition())) {
      if (filtersDriver && Pairs.isWithin(part, 0, driverWidth)) {
        driver.add(part);
      } else if (filtersProbe && Pairs.isWithin(part, driverWidth, width(join))) {
        probe.add(part);
      } else {
        kept.add(part);
      }
    }
    if (driver.isEmpty() && probe.isEmpty()) {
      return null;
    }
    return join.with(
        Pairs.filter(join.getLeft(), driver, 0),
        Pairs.filter(join.getRight(), probe, driverWidth),
        Pairs.and(join, kept));
  }
}
