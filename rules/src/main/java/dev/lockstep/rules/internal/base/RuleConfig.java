package dev.lockstep.rules.internal.base;

import java.util.function.Function;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.plan.RelRule.OperandTransform;
import org.apache.calcite.tools.RelBuilderFactory;
import org.jspecify.annotations.Nullable;

/**
 * The configuration of each of Lockstep's rules.
 *
 * @param factory makes the rule from its configuration
 */
public record RuleConfig(
    @Nullable String description,
    OperandTransform operandSupplier,
    RelBuilderFactory relBuilderFactory,
    Function<RuleConfig, RelOptRule> factory)
    implements RelRule.Config {
  public RuleConfig(
      String name, OperandTransform operands, Function<RuleConfig, RelOptRule> factory) {
    this(name, operands, Nodes.BUILDERS, factory);
  }

  @Override
  public RelOptRule toRule() {
    return factory.apply(this);
  }

  @Override
  public RuleConfig withDescription(@Nullable String name) {
    return new RuleConfig(name, operandSupplier, relBuilderFactory, factory);
  }

  @Override
  public RuleConfig withOperandSupplier(OperandTransform operands) {
    return new RuleConfig(description, operands, relBuilderFactory, factory);
  }

  @Override
  public RuleConfig withRelBuilderFactory(RelBuilderFactory builders) {
    return new RuleConfig(description, operandSupplier, builders, factory);
  }
}
