package dev.lockstep.rules.internal.base;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.plan.RelRule.OperandTransform;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;

/** A planner rule whose rewrite gives one node with the same columns, or null to pass. */
public final class PlanRule extends RelRule<RuleConfig> {
  private final Function<RelOptRuleCall, @Nullable RelNode> rewrite;

  private PlanRule(RuleConfig config, Function<RelOptRuleCall, @Nullable RelNode> rewrite) {
    super(config);
    this.rewrite = rewrite;
  }

  /** Returns a rule with any tree of operands. */
  public static PlanRule of(
      String name, OperandTransform operands, Function<RelOptRuleCall, @Nullable RelNode> rewrite) {
    return (PlanRule)
        new RuleConfig(name, operands, config -> new PlanRule(config, rewrite)).toRule();
  }

  /** Returns a rule for one node. */
  public static <R extends RelNode> PlanRule of(
      String name, Class<R> nodeClass, Function<R, @Nullable RelNode> rewrite) {
    return of(
        name, node -> node.operand(nodeClass).anyInputs(), call -> rewrite.apply(call.rel(0)));
  }

  /** Returns a rule for a node and its first input. */
  public static <R extends RelNode, I extends RelNode> PlanRule of(
      String name,
      Class<R> nodeClass,
      Class<I> inputClass,
      BiFunction<R, I, @Nullable RelNode> rewrite) {
    return of(
        name,
        node -> node.operand(nodeClass).oneInput(input -> input.operand(inputClass).anyInputs()),
        call -> rewrite.apply(call.rel(0), call.rel(1)));
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    RelNode rewritten = rewrite.apply(call);
    if (rewritten != null) {
      call.transformTo(Nodes.castExactly(rewritten, call.rel(0).getRowType()));
    }
  }
}
