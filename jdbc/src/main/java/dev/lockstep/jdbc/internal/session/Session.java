package dev.lockstep.jdbc.internal.session;

import dev.lockstep.adapter.internal.catalog.Access;
import dev.lockstep.adapter.internal.catalog.Catalog;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Cancellation;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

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
    if (sql.length() > MAX_STATEMENT_LENGTH) {
      throw new LockstepException(
          Code.LIMIT,
          "A statement may have at most "
              + MAX_STATEMENT_LENGTH
              + " characters; split it, or read the rows from a file");
    }
    return Failures.guard(() -> new Replanning(sql, schema));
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
    return Failures.guard(() -> new Listings(context(schema)).tables(schemaName));
  }

  /** Describes a table, which may have to read its file. */
  public TableDescription describe(TableName table) {
    return Failures.guard(
        () -> workspace.catalog().reading(() -> new Listings(context(schema)).describe(table)));
  }

  Workspace workspace() {
    return workspace;
  }

  private Context context(String schemaName) {
    return new Context(workspace, settings, schemaName);
  }

  /** Returns a statement's command, from the cache if one there is still current. */
  private Command compile(String sql, String schemaName) {
    Workspace.PlanKey key =
        new Workspace.PlanKey(
            sql, schemaName, settings.dialect(), settings.zone(), settings.optionalRules());
    Command cached = workspace.plans().getIfPresent(key);
    if (cached != null && cached.isCurrent()) {
      return cached;
    }
    Command command = Commands.compile(sql, context(schemaName));
    if (command instanceof QueryCommand) {
      workspace.plans().put(key, command);
    }
    return command;
  }

  /** A statement that keeps the schema in which it was prepared, and follows its tables. */
  private final class Replanning implements Prepared {
    private final String sql;
    private final String schemaName;
    private volatile Command command;

    Replanning(String sql, String schemaName) {
      this.sql = sql;
      this.schemaName = schemaName;
      this.command = compile(sql, schemaName);
    }

    @Override
    public List<Column> columns() {
      return command.columns();
    }

    @Override
    public List<Type> parameterTypes() {
      return command.parameterTypes();
    }

    @Override
    public Outcome execute(List<Argument> arguments, Cancellation cancellation) {
      checkCount(arguments);
      Outcome outcome =
          withCurrent(cancellation, current -> current.run(run(arguments, cancellation)));
      return outcome instanceof Outcome.Rows rows
          ? new Outcome.Rows(
              rows.columns(),
              rows.timeColumn(),
              Failures.guardReader(rows.reader()),
              rows.progress())
          : outcome;
    }

    @Override
    public long[] executeBatch(List<List<Argument>> batch, Cancellation cancellation) {
      if (!(command instanceof InsertCommand insert) || !insert.readsNoTable()) {
        return Prepared.super.executeBatch(batch, cancellation);
      }
      batch.forEach(this::checkCount);
      List<Run> runs = batch.stream().map(arguments -> run(arguments, cancellation)).toList();
      return withCurrent(cancellation, current -> ((InsertCommand) current).runAll(runs));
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

    private <T> T withCurrent(Cancellation cancellation, Function<Command, T> work) {
      Catalog catalog = workspace.catalog();
      return Failures.guard(
          () ->
              command.writesTables()
                  ? catalog.writing(cancellation, () -> work.apply(current()))
                  : work.apply(current()));
    }

    private Command current() {
      Command current = command;
      if (!current.isCurrent()) {
        current = compile(sql, schemaName);
        command = current;
      }
      return current;
    }
  }
}
