package dev.lockstep.rules.internal.base;

import dev.lockstep.rel.internal.node.PlannerRules;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTrait;
import org.apache.calcite.plan.RelTraitDef;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;

/** The convention of the nodes that run as engine operators over column batches. */
public enum ColumnarConvention implements Convention {
  INSTANCE;

  /** Returns the traits of a node in this convention with no known order. */
  public static RelTraitSet traits(RelNode node) {
    return node.getCluster().traitSetOf(INSTANCE);
  }

  @Override
  public Class<?> getInterface() {
    return ColumnarRel.class;
  }

  @Override
  public String getName() {
    return "LOCKSTEP";
  }

  @Override
  public String toString() {
    return getName();
  }

  @Override
  public RelTraitDef<Convention> getTraitDef() {
    return ConventionTraitDef.INSTANCE;
  }

  @Override
  public boolean satisfies(RelTrait trait) {
    return this == trait;
  }

  @Override
  public void register(RelOptPlanner planner) {
    PlannerRules.INSTALLED.get().ifPresent(rules -> rules.addForTables(planner));
  }

  @Override
  public @Nullable RelNode enforce(RelNode input, RelTraitSet required) {
    RelCollation order = required.getCollation();
    return order == null || order.getFieldCollations().isEmpty()
        ? input
        : ColumnarSort.create(traits(input), input, order, null, null);
  }
}
