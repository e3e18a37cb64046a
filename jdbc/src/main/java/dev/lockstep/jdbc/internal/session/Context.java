package dev.lockstep.jdbc.internal.session;

import dev.lockstep.adapter.internal.Types;
import dev.lockstep.adapter.internal.catalog.Access;
import dev.lockstep.adapter.internal.catalog.Binder;
import dev.lockstep.adapter.internal.catalog.Catalog;
import dev.lockstep.adapter.internal.catalog.ConfiguredTable;
import dev.lockstep.adapter.internal.catalog.Database;
import dev.lockstep.adapter.internal.catalog.Environment;
import dev.lockstep.adapter.internal.catalog.Relation;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.LogicalQuery;
import dev.lockstep.dialect.internal.StatementException;
import dev.lockstep.dialect.internal.statement.DeclaredType;
import dev.lockstep.dialect.internal.statement.Parameters;
import dev.lockstep.dialect.internal.type.LockstepTypeFactory;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.rules.internal.Planner;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** What one statement is compiled against: the tables, a schema and the settings. */
final class Context {
  private final Workspace workspace;
  private final Settings settings;
  private final String schema;
  private final Environment environment;
  private final Binder binder;
  private final Language language;
  private final Map<Integer, Type> givenTypes;

  /** The types of the parameters that are within queries, by their numbers in the statement. */
  private final Map<Integer, Type> inferredTypes = new HashMap<>();

  /** A name within one of Lockstep's databases, which may be free. */
  record Place(Database database, String name, SqlIdentifier written) {
    StatementException fault(String cause) {
      return new StatementException(written.getParserPosition(), cause);
    }
  }

  /** Creates a context in which some parameters, by number, have types that are not inferred. */
  Context(
      Workspace workspace,
      Settings settings,
      String schema,
      Map<Integer, Type> givenTypes,
      Cancellation cancellation) {
    this.givenTypes = givenTypes;
    this.workspace = workspace;
    this.settings = settings;
    this.schema = schema;
    this.environment =
        new Environment(
            settings.zone(),
            settings.resources().threads(),
            workspace.access(),
            cancellation::check);
    this.binder = new Binder(workspace.catalog(), environment);
    Database database = workspace.catalog().database(schema);
    int digits =
        database == null
            ? settings.dialect().timeDigits()
            : database.timeDigits(settings.dialect());
    this.language = new Language(settings.dialect(), digits, settings.zone());
  }

  /** Returns a context with the same settings that has not looked at any table yet. */
  Context fresh(Run run) {
    return new Context(workspace, settings, schema, Map.of(), run.cancellation());
  }

  Catalog catalog() {
    return workspace.catalog();
  }

  Access access() {
    return workspace.access();
  }

  Environment environment() {
    return environment;
  }

  Binder binder() {
    return binder;
  }

  Language language() {
    return language;
  }

  String schema() {
    return schema;
  }

  boolean isCurrent() {
    return binder.isCurrent();
  }

  /** Lets go of the cached plans, and so of the rows of any table that has been removed. */
  void forgetPlans() {
    workspace.plans().invalidateAll();
  }

  LogicalQuery convert(SqlNode query) {
    return binder.frontEnd(schema, language).convert(query);
  }

  /** Plans a query that is all or part of the statement. */
  PlannedQuery plan(SqlNode query) {
    List<Integer> parameters = Parameters.of(query);
    Map<Integer, RelDataType> casts = new HashMap<>();
    givenTypes.forEach(
        (number, type) ->
            casts.put(number, Types.toSql(type, new LockstepTypeFactory(language.timeDigits()))));
    LogicalQuery logical =
        convert(Parameters.renumber(Parameters.withTypes(query, casts), parameters));
    Planner planner = new Planner(binder.root(), settings.zone(), settings.optionalRules());
    PlannedQuery planned =
        new PlannedQuery(logical, planner.plan(logical.plan()), parameters, language);
    for (int i = 0; i < parameters.size(); i++) {
      inferredTypes.put(parameters.get(i), planned.parameterTypes().get(i));
    }
    return planned;
  }

  /** Returns the parameters whose arguments need {@linkplain ExactTypes other types}. */
  Map<Integer, Type> exactTypes(List<Argument> arguments) {
    Map<Integer, Type> exactTypes = new HashMap<>();
    inferredTypes.forEach(
        (number, inferred) -> {
          Type exact = ExactTypes.of(arguments.get(number), inferred, settings.zone());
          if (exact != null) {
            exactTypes.put(number, exact);
          }
        });
    return exactTypes;
  }

  /** Returns whether one plan serves all arguments, and no run reads what another wrote. */
  boolean allowsOneChangeForAllRuns() {
    return inferredTypes.isEmpty() && binder.isUnread();
  }

  Type resolve(DeclaredType type, Database database) {
    return Types.of(type.resolve(new LockstepTypeFactory(database.timeDigits(settings.dialect()))));
  }

  /** Returns where a table with a name is, or would be made. */
  Place place(SqlIdentifier table) {
    List<String> names = table.names;
    String schemaName = names.size() == 1 ? schema : String.join(".", table.skipLast(1).names);
    Database database = catalog().database(schemaName);
    if (database == null) {
      throw new StatementException(
          table.getParserPosition(),
          catalog().schemaName(schemaName) == null
              ? noSuchDatabase(schemaName)
              : "The schema " + schemaName + " belongs to another adapter, and can only be read");
    }
    return new Place(database, names.get(names.size() - 1), table);
  }

  @Nullable Relation relation(Place place) {
    return binder.relation(place.database(), place.name());
  }

  /** Returns whether a name stands for a table, a view or a file. */
  boolean exists(Place place) {
    return relation(place) != null || binder.isFile(place.database(), place.name());
  }

  /** Returns the table in memory that a statement wants to change. */
  MemoryTable memoryTable(Place place) {
    Relation relation = relation(place);
    if (relation instanceof Relation.InMemory stored) {
      return stored.table();
    }
    String name = place.name();
    if (relation instanceof Relation.View) {
      throw place.fault(name + " is a view, not a table");
    }
    if (!exists(place)) {
      throw place.fault("There is no table " + name + " in " + place.database().name());
    }
    throw place.fault(
        name
            + (relation instanceof ConfiguredTable table
                ? " is read from a source of type " + table.type()
                : " is read from a file")
            + " and cannot be changed; write a file with COPY (query) TO 'path', or load the rows"
            + " with CREATE TABLE .. AS");
  }

  static String noSuchDatabase(String name) {
    return "There is no database " + name + "; SHOW DATABASES lists them";
  }
}
