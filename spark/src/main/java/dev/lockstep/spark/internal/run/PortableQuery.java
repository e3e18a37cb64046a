package dev.lockstep.spark.internal.run;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.lockstep.session.internal.settings.SessionSettings;
import dev.lockstep.spark.internal.plan.DistributedPlan;
import dev.lockstep.spark.internal.table.SparkTableShape;
import dev.lockstep.spark.internal.table.SparkTables;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * What a task needs in order to plan a query again, since plans cannot be serialized.
 *
 * @param properties the {@link SessionSettings}, with the moment at which the query was planned
 */
record PortableQuery(
    String text, Map<String, String> properties, Map<List<String>, SparkTableShape> tables)
    implements Serializable {
  private static final int CACHED_PLANS = 32;

  private static final Cache<PortableQuery, DistributedPlan> PLANS =
      CacheBuilder.newBuilder().maximumSize(CACHED_PLANS).build();

  SessionSettings settings() {
    return SessionSettings.defaults().with(properties);
  }

  /** Returns this JVM's plan of the query. */
  DistributedPlan plan() {
    return PLANS
        .asMap()
        .computeIfAbsent(
            this, key -> new DistributedPlan(text, settings(), SparkTables.of(tables)));
  }

  /** Spares the tasks that run in this JVM from planning. */
  void remember(DistributedPlan plan) {
    PLANS.put(this, plan);
  }
}
