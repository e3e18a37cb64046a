package dev.lockstep.rules.internal.base;

import java.util.function.Function;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.RelBuilderFactory;
import org.jspecify.annotations.Nullable;

/** A named planner rule that rewrites one class of node, looking at its inputs as it needs. */
public final class PlanRule extends RelRule<PlanRule.Definition> {
  private PlanRule(Definition definition) {
    super(definition);
  }

  /** Returns a rule whose rewrite gives a node with the same column types, or null to pass. */
  public static <R extends RelNode> PlanRule of(
      String name, Class<R> nodeClass, Function<R, @Nullable RelNode> rewrite) {
    return new PlanRule(
        new Definition(
            name,
            operand -> operand.operand(nodeClass).anyInputs(),
            Nodes.BUILDERS,
            node -> rewrite.apply(nodeClass.cast(node))));
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    RelNode rewritten = config.rewrite().apply(call.rel(0));
    if (rewritten != null) {
      call.transformTo(rewritten);
    }
  }

  /** The rule's configuration. */
  public record Definition(
      @Nullable String description,
      OperandTransform operandSupplier,
      RelBuilderFactory relBuilderFactory,
      Function<RelNode, @Nullable RelNode> rewrite)
      implements RelRule.Config {
    @Override
    public RelOptRule toRule() {
      return new PlanRule(this);
    }

    @Override
    public Definition withDescription(@Nullable String name) {
      return new Definition(name, operandSupplier, relBuilderFactory, rewrite);
    }

    @Override
    public Definition withOperandSupplier(OperandTransform operands) {
      return new Definition(description, operands, relBuilderFactory, rewrite);
    }

    @Override
    public Definition withRelBuilderFactory(RelBuilderFactory builders) {
      return new Definition(description, operandSupplier, builders, rewrite);
    }
  }
}
