package dev.lockstep.rules.internal.base;

import java.util.Map;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.schema.SchemaPlus;
import org.jspecify.annotations.Nullable;

/**
 * What a plan is given by the system that runs it.
 *
 * @param rootSchema where other adapters' tables look themselves up when they run
 * @param rows what each Enumerable node below the plan gives
 */
public record HostData(@Nullable SchemaPlus rootSchema, Map<RelNode, Enumerable<?>> rows) {
  public static final HostData NONE = new HostData(null, Map.of());
}
