package dev.lockstep.spark.internal.table;

import dev.lockstep.adapter.internal.catalog.SourceTable;
import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.lookup.LikePattern;
import org.apache.calcite.schema.lookup.Lookup;
import org.apache.calcite.schema.lookup.Named;
import org.jspecify.annotations.Nullable;

/** A namespace of Spark's as Calcite sees it. Names are looked up one by one, and never listed. */
public final class SparkSchema extends AbstractSchema {
  private final SparkTables tables;
  private final List<String> path;
  private final ZoneId zone;

  public SparkSchema(SparkTables tables, List<String> path, ZoneId zone) {
    this.tables = tables;
    this.path = path;
    this.zone = zone;
  }

  @Override
  public Lookup<Table> tables() {
    return lookup(
        name -> {
          SparkTableShape shape = tables.find(name);
          return shape == null
              ? null
              : new SourceTable(String.join(".", name), new SparkSource(name, shape), null, zone);
        });
  }

  @Override
  public Lookup<Schema> subSchemas() {
    return lookup(
        name ->
            tables.find(name) == null && tables.isNamespace(name)
                ? new SparkSchema(tables, name, zone)
                : null);
  }

  private <T> Lookup<T> lookup(Function<List<String>, @Nullable T> finder) {
    return new Lookup<>() {
      @Override
      public @Nullable T get(String name) {
        return finder.apply(Stream.concat(path.stream(), Stream.of(name)).toList());
      }

      @Override
      public @Nullable Named<T> getIgnoreCase(String name) {
        T found = get(name);
        return found == null ? null : new Named<>(name, found);
      }

      @Override
      public Set<String> getNames(LikePattern pattern) {
        return Set.of();
      }
    };
  }
}
