package dev.lockstep.rel.internal.cluster;

import dev.lockstep.rel.LockstepRelMetadataProvider;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.time.ZoneId;
import org.apache.calcite.plan.Context;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rel.RelCollationTraitDef;
import org.apache.calcite.rel.metadata.JaninoRelMetadataProvider;
import org.apache.calcite.rel.metadata.MetadataHandlerProvider;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;

/** Makes the clusters in which Lockstep's own plans live, one for each statement. */
public final class Clusters {
  private static final MetadataHandlerProvider HANDLERS =
      new ReflectiveHandlers(LockstepRelMetadataProvider.INSTANCE);

  private Clusters() {}

  public static RelOptCluster create(ZoneId zone, int timeDigits) {
    return create(Contexts.of(zone), new LockstepTypeFactory(timeDigits));
  }

  /** Returns a cluster whose planner has the given context, and no rules. */
  public static RelOptCluster create(Context context, RelDataTypeFactory types) {
    VolcanoPlanner planner = new VolcanoPlanner(Contexts.chain(context, Contexts.of(HANDLERS)));
    planner.addRelTraitDef(ConventionTraitDef.INSTANCE);
    planner.addRelTraitDef(RelCollationTraitDef.INSTANCE);
    // Calcite would fold constants at millisecond precision and in UTC.
    planner.setExecutor((builder, constants, results) -> results.addAll(constants));
    // A new cluster takes over the thread's metadata provider, which may be a host's.
    JaninoRelMetadataProvider hostProvider = RelMetadataQuery.THREAD_PROVIDERS.get();
    RelOptCluster cluster = RelOptCluster.create(planner, new RexBuilder(types));
    if (hostProvider != null) {
      RelMetadataQuery.THREAD_PROVIDERS.set(hostProvider);
    }
    cluster.setMetadataQuerySupplier(() -> new RelMetadataQuery(HANDLERS));
    return cluster;
  }

  /** Returns whether a cluster was made here, and so is no host's. */
  public static boolean isOwn(RelOptCluster cluster) {
    return cluster.getPlanner().getContext().unwrap(ReflectiveHandlers.class) != null;
  }
}
