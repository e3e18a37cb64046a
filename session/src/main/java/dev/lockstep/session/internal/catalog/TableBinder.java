package dev.lockstep.session.internal.catalog;

import com.google.common.collect.Sets;
import dev.lockstep.adapter.Sink;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.catalog.ConfiguredTable;
import dev.lockstep.adapter.internal.catalog.ReachableFiles;
import dev.lockstep.adapter.internal.catalog.SourceEnvironment;
import dev.lockstep.adapter.internal.catalog.SourceTable;
import dev.lockstep.adapter.internal.durable.DurableTable;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.LogicalQuery;
import dev.lockstep.dialect.internal.convert.QueryTranslator;
import dev.lockstep.dialect.internal.statement.MacroDefinition;
import dev.lockstep.dialect.internal.statement.TableFunctions;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.impl.AbstractSchema;
import org.apache.calcite.schema.impl.LongSchemaVersion;
import org.apache.calcite.schema.lookup.LikePattern;
import org.apache.calcite.schema.lookup.Lookup;
import org.apache.calcite.schema.lookup.Named;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperatorTable;
import org.apache.calcite.sql.util.SqlOperatorTables;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Finds the tables of one statement, each of them once, and remembers what it found so that it can
 * later tell whether the statement's plan still holds. One thread binds; afterwards any may ask.
 */
public final class TableBinder {
  private final Catalog catalog;
  private final SourceEnvironment environment;
  private final QueryTranslator.Runner runner;
  private final @Nullable SystemObjects system;
  private final List<BooleanSupplier> assumptions = new ArrayList<>();
  private final Map<Database, Map<String, Named<Table>>> tables = new HashMap<>();
  private final Map<List<String>, SourceTable> files = new HashMap<>();
  private final Set<Relation.View> expanding = new HashSet<>();
  private final SourceNotes notes = new SourceNotes();
  private @Nullable SchemaPlus root;

  /** Creates a binder under which no PIVOT can find its values in the data. */
  public TableBinder(Catalog catalog, SourceEnvironment environment) {
    this(
        catalog,
        environment,
        (query, rows) -> {
          throw new LockstepException(
              Code.UNSUPPORTED, "This PIVOT needs its values written out, after IN");
        },
        null);
  }

  /** Creates a binder, which finds the system's tables and functions too if it is given them. */
  public TableBinder(
      Catalog catalog,
      SourceEnvironment environment,
      QueryTranslator.Runner runner,
      @Nullable SystemObjects system) {
    this.system = system;
    this.runner = runner;
    this.catalog = catalog;
    this.environment = environment;
    Object generation = catalog.generation();
    assumptions.add(() -> catalog.generation() == generation);
  }

  /** Returns whether every name would still give the same table with the same rows. */
  public boolean isCurrent() {
    for (BooleanSupplier assumption : assumptions) {
      if (!assumption.getAsBoolean()) {
        return false;
      }
    }
    return true;
  }

  public SourceNotes notes() {
    return notes;
  }

  /** Returns whether the statement reads no table of a database. */
  public boolean isUnread() {
    return tables.isEmpty();
  }

  /** Returns whether the statement reads a table, by itself or through a view. */
  public boolean hasOpened(Database database, String name) {
    return tables.getOrDefault(database, Map.of()).containsKey(name);
  }

  /** Returns what a name stands for, without opening it. */
  public @Nullable Relation relation(Database database, String name) {
    Relation relation = database.get(name);
    assumptions.add(() -> database.get(name) == relation);
    return relation;
  }

  /** Returns the names of a database's tables, views and files, in order. */
  Set<String> tableNames(Database database) {
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    database.relations().forEach(relation -> names.add(relation.name()));
    names.addAll(filesOf(database).list().keySet());
    return names;
  }

  /** Returns whether the database's directory has a table with a name. */
  public boolean isFile(Database database, String name) {
    return filesOf(database).list().containsKey(name);
  }

  /** Returns the durable table that a name stands for, if it does, without reading its rows. */
  public @Nullable DurableTable durable(Database database, String name) {
    Relation relation = relation(database, name);
    DurableTable table = null;
    if (relation instanceof Relation.Durable named) {
      table = ReachableFiles.of(environment).durableAt(named.folder().toString());
    } else if (relation == null) {
      table = filesOf(database).findDurable(name);
      if (table == null && ReachableFiles.isPath(name)) {
        table = ReachableFiles.of(environment).durableAt(name);
      }
    }
    if (table != null) {
      assumptions.add(table::isCurrent);
    }
    return table;
  }

  /** Returns the table outside memory that takes rows under a name, or null if none does. */
  public @Nullable SinkTable sink(Database database, String name) {
    if (relation(database, name) instanceof Relation.Configured configured) {
      Source source = configured.table().source(environment.zone());
      assumptions.add(source::isCurrent);
      return source instanceof Sink sink ? SinkTable.plain(configured.name(), sink) : null;
    }
    DurableTable table = durable(database, name);
    if (table == null) {
      return null;
    }
    environment.access().checkWritesFiles();
    environment.access().check(table.path());
    return new SinkTable(name, table, table.layout());
  }

  /** Returns a root schema in which Lockstep's tables are found through this binder. */
  public SchemaPlus root() {
    if (root == null) {
      CalciteSchema copy = catalog.host().createSnapshot(new LongSchemaVersion(0));
      for (Database database : catalog.databases()) {
        CalciteSchema configured = copy.getSubSchema(database.name(), true);
        CalciteSchema bound = addUncached(copy, database.name(), schemaOf(database));
        if (configured != null) {
          copyFunctions(configured.plus(), bound.plus());
        }
      }
      for (String name : List.of(SystemObjects.CATALOG_SCHEMA, SystemObjects.INFORMATION_SCHEMA)) {
        if (system != null && copy.getSubSchema(name, false) == null) {
          addUncached(copy, name, new SystemSchema(system, name));
        }
      }
      root = copy.plus();
    }
    return root;
  }

  private static CalciteSchema addUncached(CalciteSchema parent, String name, Schema schema) {
    CalciteSchema added = parent.add(name, schema);
    if (added.plus().isCacheEnabled()) {
      // Calcite's cache would open every table; it can be switched off only once it exists.
      added.tables();
      added.setCache(false);
    }
    return added;
  }

  private ReachableFiles filesOf(Database database) {
    return ReachableFiles.ofSchema(database.directory(), environment);
  }

  private Schema schemaOf(Database database) {
    Lookup<Table> lookup = lookup(database);
    return new AbstractSchema() {
      @Override
      public Lookup<Table> tables() {
        return lookup;
      }
    };
  }

  private Lookup<Table> lookup(Database database) {
    return new Lookup<>() {
      @Override
      public @Nullable Table get(String name) {
        return Named.entityOrNull(table(database, name));
      }

      @Override
      public @Nullable Named<Table> getIgnoreCase(String name) {
        return table(database, name);
      }

      @Override
      public Set<String> getNames(LikePattern pattern) {
        return Sets.filter(tableNames(database), pattern.matcher()::apply);
      }
    };
  }

  /** A model may give a schema functions, and views, which Calcite keeps as functions. */
  private static void copyFunctions(SchemaPlus from, SchemaPlus to) {
    for (String name : from.getFunctionNames()) {
      from.getFunctions(name).forEach(function -> to.add(name, function));
    }
  }

  /** Returns a front end that looks names up in a schema, through this binder. */
  public QueryTranslator translator(String schema, Language language) {
    SqlOperatorTable tables =
        SqlOperatorTables.of(
            new TextTableMacro(TableFunctions.READ_FILE, this::file),
            new TextTableMacro(TableFunctions.CHILDREN, name -> children(schema, name)),
            new TextTableMacro(
                TableFunctions.SEQUENCE,
                arguments -> bind(arguments.get(0), SequenceSource.of(arguments, language), null)));
    return new QueryTranslator(
            CalciteSchema.from(root()),
            List.of(schema),
            language,
            system == null ? tables : SqlOperatorTables.chain(tables, system.functions()),
            environment.checkCancelled())
        .withRunner(this::firstColumn)
        .withMacros(macros(schema));
  }

  private SourceTable children(String schema, List<String> name) {
    Database database = catalog.database(name.size() > 1 ? name.get(0) : schema);
    Relation relation = database == null ? null : relation(database, Util.last(name));
    return bind(Util.last(name), ChildTags.of(relation, String.join(".", name)), null);
  }

  private Map<String, MacroDefinition> macros(String schema) {
    Database database = catalog.database(schema);
    if (database == null) {
      return Map.of();
    }
    Map<String, MacroDefinition> macros = database.macros();
    assumptions.add(() -> database.macros() == macros);
    return macros;
  }

  /** A plan that was made from rows may depend on the clock, or on another database. */
  private List<@Nullable String> firstColumn(LogicalQuery query, int rows) {
    assumptions.add(() -> false);
    return runner.firstColumn(query, rows);
  }

  /** Converts the query of a view, as part of a cluster's plan if one is given. */
  LogicalQuery expand(Relation.View view, SqlNode query, @Nullable RelOptCluster cluster) {
    if (!expanding.add(view)) {
      throw new LockstepException(
          Code.INVALID_STATEMENT, "The view " + view.name() + " is defined by way of itself");
    }
    try {
      Language written = view.language();
      QueryTranslator translator =
          translator(
              view.schema(),
              new Language(
                  written.dialect(),
                  written.timeDigits(),
                  environment.zone(),
                  written.firstDayOfWeek()));
      return cluster == null ? translator.convert(query) : translator.convert(query, cluster);
    } finally {
      expanding.remove(view);
    }
  }

  @Nullable Named<Table> table(Database database, String name) {
    Map<String, Named<Table>> found =
        tables.computeIfAbsent(database, key -> new TreeMap<>(String.CASE_INSENSITIVE_ORDER));
    Named<Table> table = found.get(name);
    if (table == null) {
      table = open(database, name);
      if (table != null) {
        found.put(name, table);
      }
    }
    return table;
  }

  private @Nullable Named<Table> open(Database database, String name) {
    Relation relation = relation(database, name);
    if (relation instanceof Relation.InMemory stored) {
      MemoryTable table = stored.table();
      return new Named<>(table.name(), bind(table.name(), catalog.sourceOf(table), table));
    }
    if (relation instanceof Relation.Configured configured) {
      ConfiguredTable table = configured.table();
      return new Named<>(table.name(), bind(table.name(), table.source(environment.zone()), null));
    }
    if (relation instanceof Relation.Durable named) {
      Source source = ReachableFiles.of(environment).open(named.folder().toString(), Map.of());
      return new Named<>(named.name(), bind(named.name(), source, null));
    }
    if (relation instanceof Relation.View view) {
      return new Named<>(view.name(), new ViewTable(view, this));
    }
    Named<Source> file = filesOf(database).find(name);
    if (file != null) {
      return new Named<>(file.name(), bind(file.name(), file.entity(), null));
    }
    if (system != null
        && name.regionMatches(true, 0, "pg_", 0, "pg_".length())
        && !ReachableFiles.isPath(name)) {
      return new SystemSchema(system, SystemObjects.CATALOG_SCHEMA).getIgnoreCase(name);
    }
    return ReachableFiles.isPath(name) ? new Named<>(name, file(List.of(name))) : null;
  }

  /** Returns the table that the arguments of {@link TableFunctions#READ_FILE} describe. */
  private SourceTable file(List<String> arguments) {
    String location = arguments.get(0);
    Map<String, String> options = new HashMap<>();
    for (int i = 1; i + 1 < arguments.size(); i += 2) {
      options.put(arguments.get(i), arguments.get(i + 1));
    }
    return files.computeIfAbsent(
        arguments,
        key -> bind(location, ReachableFiles.of(environment).open(location, options), null));
  }

  private SourceTable bind(String name, Source source, @Nullable MemoryTable table) {
    assumptions.add(source::isCurrent);
    notes.add(source);
    SourceTable bound = new SourceTable(name, source, table, environment.zone());
    // Only a session's own statements see the system's tables, and no host plans those.
    return system == null || table != null ? bound : bound.withoutStatedOrder();
  }
}
