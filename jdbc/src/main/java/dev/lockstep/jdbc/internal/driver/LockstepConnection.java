package dev.lockstep.jdbc.internal.driver;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.Session;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A session as a JDBC connection. The driver implements {@code java.sql} directly: Avatica's base
 * classes cut times to milliseconds, drop SQLSTATEs and start protobuf before the first row.
 */
public final class LockstepConnection implements ConnectionDefaults {
  private final String url;
  private final Session session;
  private final Set<LockstepStatement> statements = ConcurrentHashMap.newKeySet();
  private volatile boolean closed;
  private boolean autoCommit = true;
  private boolean readOnly;
  private boolean wroteSinceCommit;
  private @Nullable SQLWarning warning;

  public LockstepConnection(String url, Map<String, String> properties) throws SQLException {
    this(url, SqlExceptions.call(() -> Session.open(properties)));
  }

  public LockstepConnection(String url, Session session) {
    this.url = url;
    this.session = session;
  }

  public Session session() {
    return session;
  }

  ZoneId zone() {
    return session.settings().zone();
  }

  PreparedSql prepare(@Nullable String sql, Cancellation cancellation) throws SQLException {
    checkOpen();
    if (sql == null) {
      throw SqlExceptions.misuse("The SQL text is null");
    }
    return SqlExceptions.call(() -> session.prepare(sql, cancellation));
  }

  /** Remembers a statement that has run, so as to close it with this connection. */
  void track(LockstepStatement statement) {
    statements.add(statement);
  }

  void forget(LockstepStatement statement) {
    statements.remove(statement);
  }

  /** Notes that a statement has done something that a rollback would have to undo. */
  public void noteWrite() {
    wroteSinceCommit = !autoCommit;
  }

  @Override
  public Statement createStatement() throws SQLException {
    checkOpen();
    return new LockstepStatement(this);
  }

  @Override
  public Statement createStatement(int type, int concurrency) throws SQLException {
    warnUnlessPlain(type, concurrency);
    return createStatement();
  }

  @Override
  public PreparedStatement prepareStatement(String sql) throws SQLException {
    return new LockstepPreparedStatement(this, prepare(sql, new Cancellation(Duration.ZERO)));
  }

  @Override
  public PreparedStatement prepareStatement(String sql, int type, int concurrency)
      throws SQLException {
    warnUnlessPlain(type, concurrency);
    return prepareStatement(sql);
  }

  private void warnUnlessPlain(int type, int concurrency) {
    if (type != ResultSet.TYPE_FORWARD_ONLY || concurrency != ResultSet.CONCUR_READ_ONLY) {
      warning = new SQLWarning("Results are always forward-only and read-only", "01S02");
    }
  }

  @Override
  public DatabaseMetaData getMetaData() throws SQLException {
    checkOpen();
    return DatabaseDescription.of(this, url);
  }

  @Override
  public String getSchema() throws SQLException {
    checkOpen();
    return session.schema();
  }

  @Override
  public void setSchema(@Nullable String schema) throws SQLException {
    checkOpen();
    try {
      if (schema != null) {
        session.use(schema);
      }
    } catch (LockstepException e) {
      throw SqlExceptions.translate(e);
    }
  }

  @Override
  public boolean getAutoCommit() throws SQLException {
    checkOpen();
    return autoCommit;
  }

  /** Is accepted because many tools switch it off to stream; statements take effect at once. */
  @Override
  public void setAutoCommit(boolean autoCommit) throws SQLException {
    checkOpen();
    this.autoCommit = autoCommit;
    wroteSinceCommit &= !autoCommit;
  }

  @Override
  public void commit() throws SQLException {
    checkOpen();
    wroteSinceCommit = false;
  }

  /** Fails if there is something to undo, rather than let the caller think that it was undone. */
  @Override
  public void rollback() throws SQLException {
    checkOpen();
    if (wroteSinceCommit) {
      wroteSinceCommit = false;
      throw SqlExceptions.unsupported("Each statement took effect when it ran: rolling back");
    }
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    checkOpen();
    return readOnly;
  }

  @Override
  public void setReadOnly(boolean readOnly) throws SQLException {
    checkOpen();
    this.readOnly = readOnly;
  }

  @Override
  public @Nullable SQLWarning getWarnings() {
    return warning;
  }

  @Override
  public void clearWarnings() {
    warning = null;
  }

  @Override
  public void close() {
    closed = true;
    statements.forEach(LockstepStatement::close);
    session.close();
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  void checkOpen() throws SQLException {
    if (closed) {
      throw new SQLNonTransientConnectionException("The connection is closed", "08003");
    }
  }
}
