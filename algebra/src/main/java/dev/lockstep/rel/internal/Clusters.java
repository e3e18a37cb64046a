package dev.lockstep.rel.internal;

import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.time.ZoneId;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rex.RexBuilder;

/** Makes the clusters in which Lockstep's plans live, one for each statement. */
public final class Clusters {
  private Clusters() {}

  public static RelOptCluster create(ZoneId zone, int timeDigits) {
    // Only what falls back to Calcite's Enumerable operators is planned by the cluster's planner.
    VolcanoPlanner planner = new VolcanoPlanner(Contexts.of(zone));
    planner.addRelTraitDef(ConventionTraitDef.INSTANCE);
    // Calcite would fold constants at millisecond precision and in UTC.
    planner.setExecutor((builder, constants, results) -> results.addAll(constants));
    RelOptCluster cluster =
        RelOptCluster.create(planner, new RexBuilder(new LockstepTypeFactory(timeDigits)));
    cluster.setMetadataQuerySupplier(NoMetadata::new);
    return cluster;
  }

  /** Returns the time zone of the statement for which a cluster was made. */
  public static ZoneId zone(RelOptCluster cluster) {
    return cluster.getPlanner().getContext().unwrapOrThrow(ZoneId.class);
  }
}
