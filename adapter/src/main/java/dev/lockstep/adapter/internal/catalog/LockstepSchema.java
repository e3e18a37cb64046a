package dev.lockstep.adapter.internal.catalog;

import java.util.Collections;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.lookup.Lookup;

/**
 * The schema that {@link dev.lockstep.adapter.LockstepSchemaFactory} makes. By itself it has the
 * model's tables. A session that meets it {@linkplain #extend extends} it, so that the host also
 * sees the tables and views that SQL makes there.
 */
public final class LockstepSchema extends AbstractSchema {
  private final String name;
  private final ModelTables modelTables;
  private final FileAccess fileAccess;
  private final Map<String, String> properties;
  private final Lookup<Table> lookup = new HostTables(() -> this.finder);
  private volatile TableFinder finder;

  LockstepSchema(
      String name, ModelTables modelTables, FileAccess fileAccess, Map<String, String> properties) {
    this.name = name;
    this.modelTables = modelTables;
    this.fileAccess = fileAccess;
    this.properties = Collections.unmodifiableMap(properties);
    this.finder = modelTables;
  }

  public String name() {
    return name;
  }

  public ModelTables modelTables() {
    return modelTables;
  }

  /** Returns the most that SQL may reach on any connection that has this schema. */
  public FileAccess fileAccess() {
    return fileAccess;
  }

  /** Returns the connection properties that the model gives for use under the stock driver. */
  public Map<String, String> properties() {
    return properties;
  }

  /** Returns the finder that has taken over from the model's tables, which the first call makes. */
  public synchronized <T extends TableFinder> T extend(
      Class<T> kind, Function<LockstepSchema, T> maker) {
    if (!kind.isInstance(finder)) {
      finder = maker.apply(this);
    }
    return kind.cast(finder);
  }

  @Override
  public Lookup<Table> tables() {
    return lookup;
  }
}
