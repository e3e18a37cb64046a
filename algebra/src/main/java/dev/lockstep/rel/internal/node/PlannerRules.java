package dev.lockstep.rel.internal.node;

import com.google.common.base.Suppliers;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import org.apache.calcite.plan.RelOptPlanner;

/**
 * Gives a host's planner the rules for the Lockstep nodes that it meets. It is a service, since the
 * rules depend on the nodes and tables that ask for them.
 */
public interface PlannerRules {
  /** Holds the implementation, if the rules are on the class path. */
  Supplier<Optional<PlannerRules>> INSTALLED =
      Suppliers.memoize(
          () ->
              ServiceLoader.load(PlannerRules.class, PlannerRules.class.getClassLoader())
                  .findFirst());

  /** Adds what it takes to run Lockstep's nodes within an Enumerable plan. */
  void addForNodes(RelOptPlanner planner);

  /** Adds what it takes to read only the needed columns and rows of Lockstep's tables. */
  void addForTables(RelOptPlanner planner);

  /**
   * Prepares a planner for a node. Nodes call it whenever they are registered, which unlike {@code
   * RelNode.register} is before their inputs are, and again after a planner has been cleared.
   */
  static void beforeRegistering(RelOptPlanner planner) {
    INSTALLED.get().ifPresent(rules -> rules.addForNodes(planner));
  }
}
