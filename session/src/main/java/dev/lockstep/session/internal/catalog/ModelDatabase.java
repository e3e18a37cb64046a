package dev.lockstep.session.internal.catalog;

import dev.lockstep.adapter.internal.catalog.LockstepSchema;
import dev.lockstep.adapter.internal.catalog.ModelTables;
import dev.lockstep.adapter.internal.catalog.SourceEnvironment;
import dev.lockstep.adapter.internal.catalog.TableFinder;
import dev.lockstep.engine.internal.MemoryBudget;
import dev.lockstep.rel.internal.TimeSeriesTable;
import java.util.Set;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.lookup.Named;
import org.jspecify.annotations.Nullable;

/**
 * The database behind a model's schema. Through it, a Calcite host sees what SQL has made there.
 */
final class ModelDatabase implements TableFinder {
  private final Database database;
  private final SourceEnvironment environment;

  private ModelDatabase(LockstepSchema schema) {
    ModelTables tables = schema.modelTables();
    this.database = new Database(schema.name(), 0, tables.directory());
    this.environment = tables.environment();
    tables.configured().forEach(table -> database.put(new Relation.Configured(table)));
  }

  /** Returns the one database that all catalogs over a schema share. */
  static Database of(LockstepSchema schema) {
    return schema.extend(ModelDatabase.class, ModelDatabase::new).database;
  }

  @Override
  public Set<String> names() {
    return newBinder().tableNames(database);
  }

  @Override
  public boolean isView(String name) {
    return database.get(name) instanceof Relation.View;
  }

  @Override
  public @Nullable Opened open(String name) {
    TableBinder binder = newBinder();
    Named<Table> table = binder.table(database, name);
    return table == null ? null : new Opened((TimeSeriesTable) table.entity(), binder::isCurrent);
  }

  private TableBinder newBinder() {
    Catalog catalog = new Catalog(null, MemoryBudget.process());
    catalog.add(database);
    return new TableBinder(catalog, environment);
  }
}
