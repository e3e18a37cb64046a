package dev.lockstep.rules.internal;

import dev.lockstep.rules.internal.base.HostData;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.SchemaPlus;

/** Turns the logical plan of one of Lockstep's own statements into one that can run. */
public final class StatementPlanner {
  private final SchemaPlus rootSchema;
  private final PlannerPhases phases;
  private final Runnable checkCancelled;

  /**
   * Creates a planner.
   *
   * @param rootSchema where other adapters' tables look themselves up when they run
   * @param optionalRules whether to apply the rules that only save work
   * @param checkCancelled throws if planning should stop
   */
  public StatementPlanner(SchemaPlus rootSchema, boolean optionalRules, Runnable checkCancelled) {
    this.rootSchema = rootSchema;
    this.phases = PlannerPhases.of(optionalRules);
    this.checkCancelled = checkCancelled;
  }

  /** Plans a tree of logical nodes. Its cluster must not be in use by another thread. */
  public Plan plan(RelNode logical) {
    return new Plan(
        logical, phases.run(logical, checkCancelled), new HostData(rootSchema, Map.of()));
  }
}
