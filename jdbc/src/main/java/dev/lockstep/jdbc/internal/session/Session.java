package dev.lockstep.jdbc.internal.session;

import dev.lockstep.adapter.internal.catalog.Access;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.util.List;
import java.util.Map;

/**
 * One connection's view of a {@link Workspace}. It holds nothing that needs closing. Every failure,
 * here and in what it returns, is a {@link LockstepException}; where the fault has a place in the
 * text, the cause is a {@link dev.lockstep.dialect.internal.StatementException} that gives it.
 */
@SuppressWarnings("DoNotCallSuggester")
public final class Session {
  private final Workspace workspace;
  private final Settings settings;
  private volatile String schema = "main";

  Session(Workspace workspace, Settings settings) {
    this.workspace = workspace;
    this.settings = settings;
  }

  /** Starts a session in a workspace of its own. */
  public static Session open(Map<String, String> properties) {
    Settings settings = Settings.defaults().with(properties);
    return new Workspace(settings, Access.unrestricted(settings.directory())).connect(Map.of());
  }

  public Settings settings() {
    return settings;
  }

  public Access access() {
    return workspace.access();
  }

  /** Parses, checks and plans one statement, which may end with a semicolon. */
  public Prepared prepare(String sql) {
    throw new LockstepException(Code.UNSUPPORTED, "Cannot run " + sql);
  }

  /** Returns the schema, or database, in which names are looked up first. */
  public String schema() {
    return schema;
  }

  /** Does what {@code USE} does. */
  public void use(String name) {
    schema = name;
  }

  /** Returns the names of the schemas, in order. */
  public List<String> schemas() {
    return List.of(schema);
  }

  /** Returns a schema's tables and views in order of name, without opening any. */
  public List<TableName> tables(String schemaName) {
    return List.of();
  }

  /** Describes a table, which may have to read its file. */
  public TableDescription describe(TableName table) {
    throw new LockstepException(Code.INVALID_STATEMENT, "There is no table " + table.name());
  }
}
