package dev.lockstep.rules.internal.join;

import static dev.lockstep.rules.internal.join.Pairs.width;

import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rules.internal.base.RuleConfig;
import dev.lockstep.rules.internal.relational.Filters;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.jspecify.annotations.Nullable;

/**
 * Planner rule that moves a filter on the driver's columns below a time join. One on the probe's
 * columns stays above any join that picks among its candidates, since below the join it would make
 * another row win. An inner join that takes all its candidates takes the whole filter.
 */
public final class FilterIntoTimeJoinRule extends RelRule<RuleConfig> {
  public static final RuleConfig CONFIG =
      new RuleConfig(
          "FilterIntoTimeJoinRule",
          filter ->
              filter
                  .operand(LogicalFilter.class)
                  .oneInput(
                      join ->
                          join.operand(LogicalTimeJoin.class)
                              .predicate(LogicalTimeJoin::followsDriver)
                              .anyInputs()),
          FilterIntoTimeJoinRule::new);

  private FilterIntoTimeJoinRule(RuleConfig config) {
    super(config);
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    LogicalFilter filter = call.rel(0);
    LogicalTimeJoin matched = call.rel(1);
    if (RexUtil.SubQueryFinder.containsSubQuery(filter)) {
      // The subquery may read the filter's own row.
      return;
    }
    LogicalTimeJoin join = matched.withInputs(matched.getLeft(), matched.getRight(), false);
    RelNode pushed;
    if (join.joinType() == JoinRelType.INNER && join.match().takesAll() && !join.numbered()) {
      LogicalTimeJoin both =
          with(
              join,
              join.getLeft(),
              join.getRight(),
              List.of(join.condition(), filter.getCondition()));
      pushed = Objects.requireNonNullElse(pushCondition(both), both);
    } else {
      pushed = Filters.intoFirstInput(filter, join, width(join.getLeft()), column -> column);
    }
    if (pushed != null) {
      call.transformTo(pushed);
    }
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
    return with(
        join,
        Pairs.filter(join.getLeft(), driver, 0),
        Pairs.filter(join.getRight(), probe, driverWidth),
        kept);
  }

  private static LogicalTimeJoin with(
      LogicalTimeJoin join, RelNode driver, RelNode probe, List<RexNode> conditions) {
    return LogicalTimeJoin.create(
        driver, probe, join.joinType(), join.match(), Pairs.and(join, conditions), join.numbered());
  }
}
