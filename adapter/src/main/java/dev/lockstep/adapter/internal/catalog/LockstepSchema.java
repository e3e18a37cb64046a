package dev.lockstep.adapter.internal.catalog;

import java.util.Collections;
import java.util.Map;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.lookup.Lookup;

/** A {@link Database} as Calcite sees it. */
public final class LockstepSchema extends AbstractSchema {
  private final Database database;
  private final Map<String, String> properties;
  private final Lookup<Table> lookup;

  LockstepSchema(Database database, Map<String, String> properties, Lookup<Table> lookup) {
    this.database = database;
    this.properties = Collections.unmodifiableMap(properties);
    this.lookup = lookup;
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
    return lookup;
  }
}
