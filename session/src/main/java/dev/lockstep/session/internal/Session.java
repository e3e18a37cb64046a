package dev.lockstep.session.internal;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.catalog.AccessPolicy;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.rules.internal.Plan;
import dev.lockstep.session.internal.catalog.Catalog;
import dev.lockstep.session.internal.catalog.SourceNotes;
import dev.lockstep.session.internal.command.CommandRun;
import dev.lockstep.session.internal.command.CompileContext;
import dev.lockstep.session.internal.command.ParameterValue;
import dev.lockstep.session.internal.command.SessionState;
import dev.lockstep.session.internal.command.StatementFailures;
import dev.lockstep.session.internal.command.StatementOutcome;
import dev.lockstep.session.internal.listing.CatalogLister;
import dev.lockstep.session.internal.listing.TableDescription;
import dev.lockstep.session.internal.listing.TableName;
import dev.lockstep.session.internal.settings.SessionSettings;
import dev.lockstep.session.internal.write.BulkLoad;
import dev.lockstep.session.internal.write.InsertCommand;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * One connection's view of a {@link Workspace}. Every failure, here and in what it returns, is a
 * {@link LockstepException}; where the fault has a place in the text, the cause is a {@link
 * dev.lockstep.rel.internal.StatementException} that gives it.
 */
public final class Session {
  private static final int MAX_STATEMENT_LENGTH = 1 << 24;

  private final Workspace workspace;
  private final SessionState state;
  private boolean ownsWorkspace;

  Session(Workspace workspace, SessionSettings settings) {
    this.workspace = workspace;
    this.state = new SessionState(workspace.catalog(), workspace.defaultSchema(), settings);
  }

  /** Starts a session in a workspace of its own. */
  public static Session open(Map<String, String> properties) {
    return open(SessionSettings.defaults().with(properties));
  }

  public static Session open(SessionSettings settings) {
    Workspace workspace = new Workspace(settings, AccessPolicy.unrestricted(settings.directory()));
    Session session = workspace.connect(Map.of());
    session.ownsWorkspace = true;
    return session;
  }

  /** Gives back the memory of the tables at once, if no other session can see them. */
  public void close() {
    if (ownsWorkspace) {
      workspace.catalog().releaseTables();
    }
  }

  /** Returns a session in the same workspace and schema, with other settings. */
  public Session with(SessionSettings changed) {
    Session next = new Session(workspace, changed);
    if (schemas().contains(schema())) {
      next.use(schema());
    }
    return next;
  }

  public SessionSettings settings() {
    return state.settings();
  }

  /** Parses, checks and plans one statement, which may end with a semicolon. */
  public PreparedSql prepare(String sql) {
    return prepare(sql, new Cancellation(Duration.ZERO));
  }

  /** Does the same, but can be stopped. */
  public PreparedSql prepare(String sql, Cancellation cancellation) {
    return prepare(sql, Map.of(), cancellation);
  }

  /** Does the same where some parameters, counted from 0, have types that need not be inferred. */
  public PreparedSql prepare(
      String sql, Map<Integer, Type> declaredTypes, Cancellation cancellation) {
    if (sql.length() > MAX_STATEMENT_LENGTH) {
      throw new LockstepException(
          Code.LIMIT,
          "A statement may have at most "
              + MAX_STATEMENT_LENGTH
              + " characters; split it, or read the rows from a file");
    }
    return StatementFailures.guard(
        () -> new Replanning(sql, schema(), declaredTypes, cancellation));
  }

  /**
   * Adds rows to a table of the current schema by the names of their columns, all of them or none,
   * and returns their number. If no table has the name, it makes one. It closes the reader.
   */
  public long load(String table, List<Column> columns, BatchReader rows) {
    return load(schema(), table, columns, rows, new Cancellation(Duration.ZERO));
  }

  /** Does the same in any schema, and can be stopped. */
  public long load(
      String schemaName,
      String table,
      List<Column> columns,
      BatchReader rows,
      Cancellation cancellation) {
    CommandRun run = new CommandRun(state, List.of(), settings().clock().instant(), cancellation);
    BulkLoad load = new BulkLoad(table, columns, rows);
    try (rows) {
      return StatementFailures.guard(
          () ->
              workspace
                  .catalog()
                  .writing(cancellation, () -> load.run(context(schemaName, cancellation), run)));
    }
  }

  /** Throws unless a table exists and may be given rows. */
  public void checkLoadable(String schemaName, String table) {
    CompileContext context = context(schemaName, new Cancellation(Duration.ZERO));
    context.access().checkWritesTables();
    StatementFailures.guard(
        () -> context.memoryTable(context.place(new SqlIdentifier(table, SqlParserPos.ZERO))));
  }

  /** Has queries read each table in memory from a copy, so that tests can try other storage. */
  public void readTablesThrough(UnaryOperator<Source> copier) {
    workspace.catalog().readTablesThrough(copier);
  }

  /** Returns the schema, or database, in which names are looked up first. */
  public String schema() {
    return state.schema();
  }

  /** Does what {@code USE} does. */
  public void use(String name) {
    state.use(name);
  }

  /** Goes back to the schema in which sessions start. */
  public void useDefaultSchema() {
    state.useDefaultSchema();
  }

  /** Returns the names of the schemas, in order. */
  public List<String> schemas() {
    return workspace.catalog().schemaNames();
  }

  /** Returns a schema's tables and views in order of name, without opening any. */
  public List<TableName> tables(String schemaName) {
    return StatementFailures.guard(() -> new CatalogLister(context()).tables(schemaName));
  }

  /** Describes a table, which may have to read its file. */
  public TableDescription describe(TableName table) {
    return StatementFailures.guard(
        () -> workspace.catalog().reading(() -> new CatalogLister(context()).describe(table)));
  }

  private CompileContext context() {
    return context(schema(), new Cancellation(Duration.ZERO));
  }

  private CompileContext context(String schemaName, Cancellation cancellation) {
    return new CompileContext(workspace.shared(), settings(), schemaName, Map.of(), cancellation);
  }

  /** Compiles a statement, unless the cache has a plan for it that is still current. */
  private CommandCompiler.Compiled compile(
      SessionSettings settings,
      String sql,
      String schemaName,
      Map<Integer, Type> exactTypes,
      Cancellation cancellation) {
    Workspace.PlanKey key =
        new Workspace.PlanKey(
            sql,
            schemaName,
            exactTypes,
            settings.dialect(),
            settings.zone(),
            settings.firstDayOfWeek(),
            settings.optionalRules(),
            null);
    CommandCompiler.Compiled cached = workspace.plans().getIfPresent(key);
    if (cached == null) {
      cached = workspace.plans().getIfPresent(key.with(settings.parameters()));
    }
    if (cached != null && cached.context().isCurrent()) {
      return cached;
    }
    Supplier<CommandCompiler.Compiled> attempt =
        () ->
            CommandCompiler.compile(
                sql,
                new CompileContext(
                    workspace.shared(), settings, schemaName, exactTypes, cancellation));
    CommandCompiler.Compiled compiled =
        DeepStack.call(sql, () -> workspace.catalog().reading(attempt));
    if (compiled.command().plan() != null) {
      workspace
          .plans()
          .put(compiled.context().readsSession() ? key.with(settings.parameters()) : key, compiled);
    }
    return compiled;
  }

  /**
   * A statement that keeps the schema, zone and dialect in which it was prepared, and follows its
   * tables.
   */
  private final class Replanning implements PreparedSql {
    private final String sql;
    private final String schemaName;
    private final Map<Integer, Type> declaredTypes;
    private final SessionSettings settings = settings();
    private volatile CommandCompiler.Compiled compiled;

    Replanning(
        String sql,
        String schemaName,
        Map<Integer, Type> declaredTypes,
        Cancellation cancellation) {
      this.sql = sql;
      this.schemaName = schemaName;
      this.declaredTypes = declaredTypes;
      this.compiled = compile(settings, sql, schemaName, declaredTypes, cancellation);
    }

    @Override
    public List<Column> columns() {
      return compiled.command().columns();
    }

    @Override
    public Map<Integer, Type> elementTypes() {
      return compiled.command().elementTypes();
    }

    @Override
    public List<Type> parameterTypes() {
      return compiled.command().parameterTypes();
    }

    @Override
    public @Nullable Plan plan() {
      return StatementFailures.guard(() -> current(new Cancellation(Duration.ZERO)))
          .command()
          .plan();
    }

    @Override
    public StatementOutcome execute(List<ParameterValue> arguments, Cancellation cancellation) {
      checkCount(arguments);
      return withCurrent(
          cancellation,
          current -> {
            Map<Integer, Type> exactTypes = current.context().exactTypes(arguments);
            CommandCompiler.Compiled exact =
                exactTypes.isEmpty()
                    ? current
                    : compile(settings, sql, schemaName, withDeclared(exactTypes), cancellation);
            SourceNotes notes = exact.context().binder().notes();
            try {
              StatementOutcome outcome = exact.command().run(run(arguments, cancellation));
              return outcome instanceof StatementOutcome.Rows rows
                  ? new StatementOutcome.Rows(
                      rows.columns(),
                      rows.timeColumn(),
                      notes.explaining(sql, rows.reader()),
                      rows.elementTypes())
                  : outcome;
            } catch (LockstepException e) {
              throw notes.explain(e, sql);
            }
          });
    }

    @Override
    public List<String> warnings() {
      return compiled.context().binder().notes().warnings();
    }

    @Override
    public long[] executeBatch(List<List<ParameterValue>> batch, Cancellation cancellation) {
      if (!(compiled.command() instanceof InsertCommand)
          || !compiled.context().allowsOneChangeForAllRuns()) {
        return PreparedSql.super.executeBatch(batch, cancellation);
      }
      batch.forEach(this::checkCount);
      List<CommandRun> runs =
          batch.stream().map(arguments -> run(arguments, cancellation)).toList();
      return withCurrent(cancellation, current -> ((InsertCommand) current.command()).runAll(runs));
    }

    private Map<Integer, Type> withDeclared(Map<Integer, Type> exactTypes) {
      Map<Integer, Type> types = new HashMap<>(declaredTypes);
      types.putAll(exactTypes);
      return types;
    }

    private CommandRun run(List<ParameterValue> arguments, Cancellation cancellation) {
      return new CommandRun(state, arguments, settings().clock().instant(), cancellation);
    }

    private void checkCount(List<ParameterValue> arguments) {
      int needed = parameterTypes().size();
      if (arguments.size() != needed) {
        throw new LockstepException(
            Code.INVALID_STATEMENT,
            "The statement has " + needed + " parameters, but was given " + arguments.size());
      }
    }

    private <T> T withCurrent(
        Cancellation cancellation, Function<CommandCompiler.Compiled, T> work) {
      Catalog catalog = workspace.catalog();
      return StatementFailures.guard(
          () ->
              compiled.command().writesTables()
                  ? catalog.writing(cancellation, () -> work.apply(current(cancellation)))
                  : work.apply(current(cancellation)));
    }

    private CommandCompiler.Compiled current(Cancellation cancellation) {
      CommandCompiler.Compiled current = compiled;
      if (!current.context().isCurrent()) {
        current = compile(settings, sql, schemaName, declaredTypes, cancellation);
        compiled = current;
      }
      return current;
    }
  }
}
