package dev.lockstep.rel.internal.node;

import java.time.ZoneId;
import java.time.ZoneOffset;
import org.apache.calcite.plan.RelOptCluster;

/** Finds the time zone of a plan, which is the {@link ZoneId} in its planner's context. */
public final class StatementZone {
  private StatementZone() {}

  /**
   * Returns the zone. A host that names none has timestamps without one, and in UTC none of those
   * is skipped or repeated.
   */
  public static ZoneId of(RelOptCluster cluster) {
    return cluster.getPlanner().getContext().maybeUnwrap(ZoneId.class).orElse(ZoneOffset.UTC);
  }

  /** Returns whether the plan's timestamps are instants, and its expressions have our meaning. */
  public static boolean isDeclared(RelOptCluster cluster) {
    return cluster.getPlanner().getContext().maybeUnwrap(ZoneId.class).isPresent();
  }
}
