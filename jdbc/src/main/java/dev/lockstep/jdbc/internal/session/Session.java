package dev.lockstep.jdbc.internal.session;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.catalog.Access;
import dev.lockstep.adapter.internal.catalog.Catalog;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.rules.internal.Plan;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One connection's view of a {@link Workspace}. It holds nothing that needs closing. Every failure,
 * here and in what it returns, is a {@link LockstepException}; where the fault has a place in the
 * text, the cause is a {@link dev.lockstep.dialect.internal.StatementException} that gives it.
 */
public final class Session {
  private static final int MAX_STATEMENT_LENGTH = 1 << 24;

  private final Workspace workspace;
  private final Settings settings;
  private volatile String schema;

  Session(Workspace workspace, Settings settings) {
    this.workspace = workspace;
    this.settings = settings;
    this.schema = workspace.defaultSchema();
  }

  /** Starts a session in a workspace of its own. */
  public static Session open(Map<String, String> properties) {
    Settings settings = Settings.defaults().with(properties);
    return new Workspace(settings, Access.unrestricted(settings.directory())).connect(Map.of());
  }

  public Settings settings() {
    return settings;
  }

  /** Parses, checks and plans one statement, which may end with a semicolon. */
  public Prepared prepare(String sql) {
    return prepare(sql, new Cancellation(Duration.ZERO));
  }

  /** Does the same, but can be stopped while it surveys a file. */
  public Prepared prepare(String sql, Cancellation cancellation) {
    if (sql.length() > MAX_STATEMENT_LENGTH) {
      throw new LockstepException(
          Code.LIMIT,
          "A statement may have at most "
              + MAX_STATEMENT_LENGTH
              + " characters; split it, or read the rows from a file");
    }
    return Failures.guard(() -> new Replanning(sql, schema, cancellation));
  }

  /**
   * Adds rows to a table of the current schema by the names of their columns, all of them or none,
   * and returns their number. If no table has the name, it makes one. It closes the reader.
   */
  public long load(String table, List<Column> columns, BatchReader rows) {
    Cancellation cancellation = new Cancellation(Duration.ZERO);
    Run run = new Run(this, List.of(), settings.clock().instant(), cancellation);
    BulkLoad load = new BulkLoad(table, columns, rows);
    try (rows) {
      return Failures.guard(
          () -> workspace.catalog().writing(cancellation, () -> load.run(context(), run)));
    }
  }

  /** Has queries read each table in memory from a copy, so that tests can try other storage. */
  public void readTablesThrough(UnaryOperator<Source> copier) {
    workspace.catalog().readTablesThrough(copier);
  }

  /** Returns the schema, or database, in which names are looked up first. */
  public String schema() {
    return schema;
  }

  /** Does what {@code USE} does. */
  public void use(String name) {
    String spelled = workspace.catalog().schemaName(name);
    if (spelled == null) {
      throw new LockstepException(Code.INVALID_STATEMENT, Context.noSuchDatabase(name));
    }
    schema = spelled;
  }

  /** Returns the names of the schemas, in order. */
  public List<String> schemas() {
    return workspace.catalog().schemaNames();
  }

  /** Returns a schema's tables and views in order of name, without opening any. */
  public List<TableName> tables(String schemaName) {
    return Failures.guard(() -> new Listings(context()).tables(schemaName));
  }

  /** Describes a table, which may have to read its file. */
  public TableDescription describe(TableName table) {
    return Failures.guard(
        () -> workspace.catalog().reading(() -> new Listings(context()).describe(table)));
  }

  Workspace workspace() {
    return workspace;
  }

  private Context context() {
    return new Context(workspace, settings, schema, Map.of(), new Cancellation(Duration.ZERO));
  }

  /** Compiles a statement, unless the cache has a plan for it that is still current. */
  private Commands.Compiled compile(
      String sql, String schemaName, Map<Integer, Type> exactTypes, Cancellation cancellation) {
    Workspace.PlanKey key =
        new Workspace.PlanKey(
            sql,
            schemaName,
            exactTypes,
            settings.dialect(),
            settings.zone(),
            settings.optionalRules());
    Commands.Compiled cached = workspace.plans().getIfPresent(key);
    if (cached != null && cached.context().isCurrent()) {
      return cached;
    }
    Supplier<Commands.Compiled> attempt =
        () ->
            Commands.compile(
                sql, new Context(workspace, settings, schemaName, exactTypes, cancellation));
    Commands.Compiled compiled = DeepStack.call(sql, () -> workspace.catalog().reading(attempt));
    if (compiled.command().plan() != null) {
      workspace.plans().put(key, compiled);
    }
    return compiled;
  }

  /** A statement that keeps the schema in which it was prepared, and follows its tables. */
  private final class Replanning implements Prepared {
    private final String sql;
    private final String schemaName;
    private volatile Commands.Compiled compiled;

    Replanning(String sql, String schemaName, Cancellation cancellation) {
      this.sql = sql;
      this.schemaName = schemaName;
      this.compiled = compile(sql, schemaName, Map.of(), cancellation);
    }

    @Override
    public List<Column> columns() {
      return compiled.command().columns();
    }

    @Override
    public List<Type> parameterTypes() {
      return compiled.command().parameterTypes();
    }

    @Override
    public @Nullable Plan plan() {
      return Failures.guard(() -> current(new Cancellation(Duration.ZERO))).command().plan();
    }

    @Override
    public Outcome execute(List<Argument> arguments, Cancellation cancellation) {
      checkCount(arguments);
      return withCurrent(
          cancellation,
          current -> {
            Map<Integer, Type> exactTypes = current.context().exactTypes(arguments);
            Commands.Compiled exact =
                exactTypes.isEmpty() ? current : compile(sql, schemaName, exactTypes, cancellation);
            return exact.command().run(run(arguments, cancellation));
          });
    }

    @Override
    public long[] executeBatch(List<List<Argument>> batch, Cancellation cancellation) {
      if (!(compiled.command() instanceof InsertCommand)
          || !compiled.context().allowsOneChangeForAllRuns()) {
        return Prepared.super.executeBatch(batch, cancellation);
      }
      batch.forEach(this::checkCount);
      List<Run> runs = batch.stream().map(arguments -> run(arguments, cancellation)).toList();
      return withCurrent(cancellation, current -> ((InsertCommand) current.command()).runAll(runs));
    }

    private Run run(List<Argument> arguments, Cancellation cancellation) {
      return new Run(Session.this, arguments, settings.clock().instant(), cancellation);
    }

    private void checkCount(List<Argument> arguments) {
      int needed = parameterTypes().size();
      if (arguments.size() != needed) {
        throw new LockstepException(
            Code.INVALID_STATEMENT,
            "The statement has " + needed + " parameters, but was given " + arguments.size());
      }
    }

    private <T> T withCurrent(Cancellation cancellation, Function<Commands.Compiled, T> work) {
      Catalog catalog = workspace.catalog();
      return Failures.guard(
          () ->
              compiled.command().writesTables()
                  ? catalog.writing(cancellation, () -> work.apply(current(cancellation)))
                  : work.apply(current(cancellation)));
    }

    private Commands.Compiled current(Cancellation cancellation) {
      Commands.Compiled current = compiled;
      if (!current.context().isCurrent()) {
        current = compile(sql, schemaName, Map.of(), cancellation);
        compiled = current;
      }
      return current;
    }
  }
}
