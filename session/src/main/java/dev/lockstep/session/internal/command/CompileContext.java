package dev.lockstep.session.internal.command;

import dev.lockstep.adapter.internal.catalog.AccessPolicy;
import dev.lockstep.adapter.internal.catalog.SourceEnvironment;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.LogicalQuery;
import dev.lockstep.dialect.internal.statement.DeclaredType;
import dev.lockstep.dialect.internal.statement.QueryParameters;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.FunctionDescription;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.Plan;
import dev.lockstep.rules.internal.StatementPlanner;
import dev.lockstep.session.internal.catalog.Catalog;
import dev.lockstep.session.internal.catalog.Database;
import dev.lockstep.session.internal.catalog.Relation;
import dev.lockstep.session.internal.catalog.SystemObjects;
import dev.lockstep.session.internal.catalog.TableBinder;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** What one statement is compiled against: the tables, a schema and the settings. */
public final class CompileContext {
  private final SharedState shared;
  private final SessionSettings settings;
  private final String schema;
  private final SourceEnvironment environment;
  private final SystemObjects system;
  private final TableBinder binder;
  private final Language language;
  private final Cancellation cancellation;
  private final Map<Integer, Type> givenTypes;

  /** The types of the parameters that are within queries, by their numbers in the statement. */
  private final Map<Integer, Type> inferredTypes = new HashMap<>();

  /** A name within one of Lockstep's databases, which may be free. */
  public record Place(Database database, String name, SqlIdentifier written) {
    public StatementException fault(String cause) {
      return new StatementException(written.getParserPosition(), cause);
    }
  }

  /** Creates a context in which some parameters, by number, have types that are not inferred. */
  public CompileContext(
      SharedState shared,
      SessionSettings settings,
      String schema,
      Map<Integer, Type> givenTypes,
      Cancellation cancellation) {
    this.givenTypes = givenTypes;
    this.cancellation = cancellation;
    this.shared = shared;
    this.settings = settings;
    this.schema = schema;
    this.environment =
        new SourceEnvironment(
            settings.zone(),
            settings.resources().threads(),
            shared.access(),
            cancellation::check,
            settings.dialect().convertsEpochs());
    this.system = shared.systemObjects().apply(this);
    this.binder = new TableBinder(shared.catalog(), environment, this::firstColumn, system);
    Database database = shared.catalog().database(schema);
    int digits =
        database == null
            ? settings.dialect().timeDigits()
            : database.timeDigits(settings.dialect());
    this.language =
        new Language(settings.dialect(), digits, settings.zone(), settings.firstDayOfWeek());
  }

  /** Returns a context with the same settings that has not looked at any table yet. */
  public CompileContext fresh(CommandRun run) {
    return fresh(run.cancellation());
  }

  public CompileContext fresh(Cancellation cancellation) {
    return new CompileContext(shared, settings, schema, Map.of(), cancellation);
  }

  public List<FunctionDescription> systemFunctions() {
    return system.descriptions();
  }

  public SessionSettings settings() {
    return settings;
  }

  /** Returns whether the statement asks about its session, so that no other may share its plan. */
  public boolean readsSession() {
    return system.isUsed();
  }

  public Catalog catalog() {
    return shared.catalog();
  }

  public AccessPolicy access() {
    return shared.access();
  }

  public SourceEnvironment environment() {
    return environment;
  }

  public TableBinder binder() {
    return binder;
  }

  public Language language() {
    return language;
  }

  public String schema() {
    return schema;
  }

  public boolean isCurrent() {
    return binder.isCurrent() && system.isCurrent();
  }

  /** Lets go of the cached plans, and so of the rows of any table that has been removed. */
  public void forgetPlans() {
    shared.forgetPlans().run();
  }

  public LogicalQuery convert(SqlNode query) {
    return binder.translator(schema, language).convert(query);
  }

  /** Plans a query that is all or part of the statement. */
  public PlannedQuery plan(SqlNode query) {
    List<Integer> parameters = QueryParameters.of(query);
    Map<Integer, RelDataType> casts = new HashMap<>();
    givenTypes.forEach(
        (number, type) ->
            casts.put(number, Types.toSql(type, new LockstepTypeFactory(language.timeDigits()))));
    LogicalQuery logical =
        convert(QueryParameters.renumber(QueryParameters.withTypes(query, casts), parameters));
    StatementPlanner planner =
        new StatementPlanner(binder.root(), settings.optionalRules(), cancellation::check);
    PlannedQuery planned =
        new PlannedQuery(logical, planner.plan(logical.plan()), parameters, language);
    for (int i = 0; i < parameters.size(); i++) {
      inferredTypes.put(parameters.get(i), planned.parameterTypes().get(i));
    }
    return planned;
  }

  private List<@Nullable String> firstColumn(LogicalQuery query, int rows) {
    Plan plan =
        new StatementPlanner(binder.root(), settings.optionalRules(), cancellation::check)
            .plan(query.plan());
    Type type = plan.types().get(0);
    List<@Nullable String> texts = new ArrayList<>();
    Execution execution =
        new Execution(settings.resources(), List.of(), settings.clock().instant(), cancellation);
    try (BatchReader reader = plan.open(execution)) {
      for (Batch batch = reader.next();
          batch != null && texts.size() < rows;
          batch = reader.next()) {
        for (int row = 0; row < batch.size(); row++) {
          Object value = batch.column(0).get(row);
          texts.add(value == null ? null : Values.format(value, type, settings.zone()));
        }
      }
    }
    return texts;
  }

  /** Returns the parameters whose arguments need {@linkplain ExactTypes other types}. */
  public Map<Integer, Type> exactTypes(List<ParameterValue> arguments) {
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
  public boolean allowsOneChangeForAllRuns() {
    return inferredTypes.isEmpty() && binder.isUnread();
  }

  public Type resolve(DeclaredType type, Database database) {
    return Types.of(type.resolve(new LockstepTypeFactory(database.timeDigits(settings.dialect()))));
  }

  /** Returns where a table with a name is, or would be made. */
  public Place place(SqlIdentifier table) {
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

  public @Nullable Relation relation(Place place) {
    return binder.relation(place.database(), place.name());
  }

  /** Returns whether a name stands for a table, a view or a file. */
  public boolean exists(Place place) {
    return relation(place) != null || binder.isFile(place.database(), place.name());
  }

  /** Returns the table in memory that a statement wants to change. */
  public MemoryTable memoryTable(Place place) {
    Relation relation = relation(place);
    if (relation instanceof Relation.InMemory stored) {
      return stored.table();
    }
    String name = place.name();
    if (relation instanceof Relation.View) {
      throw place.fault(name + " is a view, not a table");
    }
    refuseDurable(place);
    if (relation instanceof Relation.Durable) {
      throw place.fault("The folder of " + name + " is gone; drop the table, or create it again");
    }
    if (!exists(place)) {
      throw place.fault("There is no table " + name + " in " + place.database().name());
    }
    throw place.fault(
        name
            + (relation instanceof Relation.Configured configured
                ? " is read from a source of type " + configured.table().type()
                : " is read from a file")
            + " and cannot be changed; write a file with COPY (query) TO 'path', or load the rows"
            + " with CREATE TABLE .. AS");
  }

  /** Throws if a statement would change, remove or hide the rows of a durable table. */
  public void refuseDurable(Place place) {
    if (binder.durable(place.database(), place.name()) != null) {
      throw place.fault(
          place.name()
              + " is stored in a folder and can only be added to, so UPDATE, DELETE, TRUNCATE, ALTER,"
              + " DROP and OR REPLACE are refused; copy the rows that you want with CREATE TABLE .."
              + " LOCATION .. AS, and delete the folder yourself");
    }
  }

  public static String noSuchDatabase(String name) {
    return "There is no database " + name + "; SHOW DATABASES lists them";
  }
}
