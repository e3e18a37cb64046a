package dev.lockstep.rules.internal.join;

import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.join.TimeWindow.Time;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.internal.function.Truncation;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.RuleConfig;
import java.time.ZoneId;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;

/**
 * Planner rule that moves TIMETRUNCATE, DATE_BIN and their like from an input of a time join into
 * the join's own comparison of times.
 *
 * <pre>
 * TimeJoin(driverTime=[1], probeTime=[1])          TimeJoin(driverTime=[0], driverTruncate=[1s],
 *   Project(ts, TIMETRUNCATE(ts, 1s))        -&gt;             probeTime=[0], probeTruncate=[1s])
 *   Project(ts, TIMETRUNCATE(ts, 1s))
 * </pre>
 *
 * <p>The merge then turns each driver row's bucket into bounds on the probe's raw time. So neither
 * input computes a truncated column, each is read in its stored order, and the probe can seek. Rows
 * in one bucket count as older by their raw time.
 */
public final class TimeTruncateIntoJoinRule extends RelRule<RuleConfig> {
  public static final RuleConfig CONFIG =
      new RuleConfig("TimeTruncateIntoJoinRule", JoinDraft.OPERANDS, TimeTruncateIntoJoinRule::new);

  private TimeTruncateIntoJoinRule(RuleConfig config) {
    super(config);
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    LogicalTimeJoin join = call.rel(0);
    TimeWindow window = TimeExpressions.windowOfRawTimes(join);
    if (window == null) {
      // The join has no times, or measures distances between the truncated ones.
      return;
    }
    JoinDraft draft = JoinDraft.of(call);
    Time driver = untruncated(window.driver(), draft.driver(), Nodes.zone(join));
    Time probe = untruncated(window.probe(), draft.probe(), Nodes.zone(join));
    if (!driver.equals(window.driver()) || !probe.equals(window.probe())) {
      RelNode absorbed = draft.build(draft.shape().withWindow(window.withTimes(driver, probe)));
      call.transformTo(Nodes.castExactly(absorbed, join.getRowType()));
    }
  }

  /** Returns a time as a raw column and a grid, if that is how its input computes it. */
  private static Time untruncated(Time time, JoinInput input, ZoneId zone) {
    Truncation truncation =
        time.grid() == null ? Truncation.of(input.expression(time.column()), zone) : null;
    return truncation == null
        ? time
        : new Time(input.column(truncation.operand()), truncation.grid());
  }
}
