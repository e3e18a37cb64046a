package dev.lockstep.rules.internal.join;

import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.join.TimeWindow.Bound;
import dev.lockstep.engine.internal.join.TimeWindow.Time;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.TimeMatch;
import dev.lockstep.rel.internal.node.MatchShape;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.RuleConfig;
import java.util.List;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalAsofJoin;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Planner rule that replaces Calcite's ASOF join, which takes quadratic time, by a time join. */
public final class AsofJoinToTimeJoinRule extends RelRule<RuleConfig> {
  public static final RuleConfig CONFIG =
      new RuleConfig(
          "AsofJoinToTimeJoinRule",
          join -> join.operand(LogicalAsofJoin.class).anyInputs(),
          AsofJoinToTimeJoinRule::new);

  private AsofJoinToTimeJoinRule(RuleConfig config) {
    super(config);
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    LogicalAsofJoin join = call.rel(0);
    JoinRelType type =
        join.getJoinType() == JoinRelType.LEFT_ASOF ? JoinRelType.LEFT : JoinRelType.INNER;
    RelNode replaced =
        timeJoin(
            join.getLeft(), join.getRight(), type, join.getMatchCondition(), join.getCondition());
    if (replaced != null) {
      call.transformTo(Nodes.castExactly(replaced, join.getRowType()));
    }
  }

  /**
   * Returns the join in which each driver row finds the nearest probe row, or null unless {@code
   * inequality} compares an expression of each input.
   */
  public static @Nullable RelNode timeJoin(
      RelNode driver, RelNode probe, JoinRelType type, RexNode inequality, RexNode condition) {
    if (!(inequality instanceof RexCall call) || !call.isA(SqlKind.ORDER_COMPARISON)) {
      return null;
    }
    TimeMatch anyRow = TimeMatch.of(MatchShape.onCondition(1));
    JoinDraft draft =
        new JoinDraft(
            LogicalTimeJoin.create(driver, probe, type, anyRow, condition, false), driver, probe);
    int side = draft.driver().owns(call.getOperands().get(0)) ? 0 : 1;
    RexNode own = call.getOperands().get(side);
    RexNode other = call.getOperands().get(1 - side);
    RexBuilder builder = driver.getCluster().getRexBuilder();
    RelDataType common =
        builder.getTypeFactory().leastRestrictive(List.of(own.getType(), other.getType()));
    if (common == null || !draft.driver().owns(own) || !draft.probe().owns(other)) {
      return null;
    }
    if (!SqlTypeUtil.isTimestamp(own.getType()) || !SqlTypeUtil.isTimestamp(other.getType())) {
      own = Nodes.cast(builder, own, common);
      other = Nodes.cast(builder, other, common);
    }
    SqlKind operator = side == 0 ? call.getKind() : call.getKind().reverse();
    boolean looksBack =
        operator == SqlKind.GREATER_THAN || operator == SqlKind.GREATER_THAN_OR_EQUAL;
    boolean strict = operator == SqlKind.GREATER_THAN || operator == SqlKind.LESS_THAN;
    Bound here = strict ? Bound.DRIVER_TIME.exclusive() : Bound.DRIVER_TIME;
    TimeWindow window =
        new TimeWindow(
            new Time(draft.driver().column(draft.driver().expand(own)), null),
            new Time(draft.probe().column(draft.probe().expand(other)), null),
            looksBack ? null : here,
            looksBack ? here : null,
            Nodes.zone(driver));
    Pick pick = new Pick(looksBack ? Pick.Kind.LATEST : Pick.Kind.EARLIEST, 1, false, false);
    JoinShape timed =
        new JoinShape(
            draft.shape().type(),
            new MatchShape(pick, window, -1, List.of()),
            draft.shape().conditions());
    return draft.build(JoinKeys.withKeys(draft, timed));
  }
}
