package dev.lockstep.session.internal.catalog;

import com.google.common.collect.Sets;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.lookup.LikePattern;
import org.apache.calcite.schema.lookup.Lookup;
import org.apache.calcite.schema.lookup.Named;
import org.jspecify.annotations.Nullable;

/** One of the system's schemas, which makes a table only when a statement names it. */
final class SystemSchema extends AbstractSchema implements Lookup<Table> {
  private final SystemObjects system;
  private final String schema;

  SystemSchema(SystemObjects system, String schema) {
    this.system = system;
    this.schema = schema;
  }

  @Override
  public Lookup<Table> tables() {
    return this;
  }

  @Override
  public @Nullable Table get(String name) {
    return system.table(schema, name);
  }

  @Override
  public @Nullable Named<Table> getIgnoreCase(String name) {
    String spelled = name.toLowerCase(Locale.ROOT);
    Table table = get(spelled);
    return table == null ? null : new Named<>(spelled, table);
  }

  @Override
  public Set<String> getNames(LikePattern pattern) {
    return Sets.filter(system.tableNames(schema), pattern.matcher()::apply);
  }
}
