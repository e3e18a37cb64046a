package dev.lockstep.rules.internal.join;

import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rules.internal.base.RuleConfig;
import dev.lockstep.rules.internal.base.Trimmed;
import java.util.Set;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Planner rule that drops, below a time join, the columns that neither the join nor the projection
 * above it reads. It moves no expression, since the join would then compute it for rows that it
 * does not pick.
 */
public final class ProjectTimeJoinTransposeRule extends RelRule<RuleConfig> {
  public static final RuleConfig CONFIG =
      new RuleConfig(
          "ProjectTimeJoinTransposeRule",
          project ->
              project
                  .operand(LogicalProject.class)
                  .predicate(node -> node.getVariablesSet().isEmpty())
                  .oneInput(join -> join.operand(LogicalTimeJoin.class).anyInputs()),
          ProjectTimeJoinTransposeRule::new);

  private ProjectTimeJoinTransposeRule(RuleConfig config) {
    super(config);
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    LogicalProject project = call.rel(0);
    LogicalTimeJoin join = call.rel(1);
    ImmutableBitSet read =
        JoinTrimming.read(join, RelOptUtil.InputFinder.bits(project.getProjects(), null));
    if (read.cardinality() < Pairs.width(join)) {
      Trimmed trimmed = JoinTrimming.join(join, read, Trimmed::selecting);
      call.transformTo(
          LogicalProject.create(
              trimmed.node(),
              project.getHints(),
              project.getProjects().stream().map(trimmed::rewrite).toList(),
              project.getRowType(),
              Set.of()));
    }
  }
}
