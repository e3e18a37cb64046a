package dev.lockstep.rules.internal.fallback;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.rules.internal.base.ColumnarConverterRule;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.PlanRule;
import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalMatch;
import org.apache.calcite.rel.logical.LogicalTableFunctionScan;
import org.jspecify.annotations.Nullable;

/** The planner's rules for nodes that Calcite runs in the midst of a columnar plan. */
public final class FallbackRules {
  public static final List<RelOptRule> PREPARATIONS =
      List.of(
          PlanRule.of(
              "WindowFunctionTicksRule",
              LogicalTableFunctionScan.class,
              WindowTableFunctions::inTicks),
          PlanRule.of("MatchCheckRule", LogicalMatch.class, FallbackRules::refuse));

  /** Takes any node, so it must be tried last. Volcano needs no such rule: it has converters. */
  public static final RelOptRule CONVERTER =
      PlanRule.of(
          "EnumerableFallbackRule",
          node ->
              node.operand(RelNode.class)
                  .predicate(any -> !(any instanceof ColumnarRel))
                  .anyInputs(),
          call ->
              EnumerableFallback.isForeign(call.rel(0)) || ColumnarConverterRule.isReady(call)
                  ? EnumerableFallback.of(call.rel(0))
                  : null);

  private FallbackRules() {}

  /** Calcite's own implementation ignores ORDER BY and most MEASURES, and so gives wrong rows. */
  private static @Nullable RelNode refuse(LogicalMatch match) {
    throw new LockstepException(
        Code.UNSUPPORTED,
        "Calcite's own Match node is not supported; have LockstepPlanner convert MATCH_RECOGNIZE");
  }
}
