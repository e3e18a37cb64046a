package dev.lockstep.adapter.internal.catalog;

import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.lookup.LikePattern;
import org.apache.calcite.schema.lookup.Lookup;
import org.apache.calcite.schema.lookup.Named;
import org.jspecify.annotations.Nullable;

/** A {@link Database} as Calcite sees it. A table is opened only when it is looked up by name. */
public final class LockstepSchema extends AbstractSchema {
  private final Database database;
  private final Map<String, String> properties;
  private final Supplier<Binder> binders;

  LockstepSchema(Database database, Map<String, String> properties, Supplier<Binder> binders) {
    this.database = database;
    this.properties = Map.copyOf(properties);
    this.binders = binders;
  }

  Database database() {
    return database;
  }

  /** Returns the connection properties that the model gives for use under the stock driver. */
  public Map<String, String> properties() {
    return properties;
  }

  @Override
  public Lookup<Table> tables() {
    return new Lookup<>() {
      @Override
      public @Nullable Table get(String name) {
        return Named.entityOrNull(getIgnoreCase(name));
      }

      @Override
      public @Nullable Named<Table> getIgnoreCase(String name) {
        return binders.get().table(database, name);
      }

      @Override
      public Set<String> getNames(LikePattern pattern) {
        return binders.get().tableNames(database).stream()
            .filter(pattern.matcher()::apply)
            .collect(Collectors.toSet());
      }
    };
  }
}
