package dev.lockstep.server.internal.meta;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.jdbc.internal.driver.LockstepConnection;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.serving.ServedQuery;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.apache.calcite.avatica.ConnectionPropertiesImpl;
import org.apache.calcite.avatica.Meta.ConnectionProperties;
import org.jspecify.annotations.Nullable;

/** One remote connection: its session, its statements, and whether its client is still there. */
final class RemoteConnection {
  private final LockstepConnection connection;
  private final ServedWorkspace server;
  private final String user;
  private final String address;
  private final Map<Integer, RemoteStatement> statements = new ConcurrentHashMap<>();
  private final AtomicInteger lastId = new AtomicInteger();
  private volatile BooleanSupplier socketIsOpen;
  private volatile long lastSeen = System.nanoTime();
  private @Nullable String reportedSchema;

  RemoteConnection(Session session, ServedWorkspace server, RemoteCaller caller) {
    this.connection = new LockstepConnection("", session);
    this.server = server;
    this.user = caller.user();
    this.address = caller.address();
    this.socketIsOpen = caller.socketIsOpen();
  }

  LockstepConnection connection() {
    return connection;
  }

  Session session() {
    return connection.session();
  }

  String user() {
    return user;
  }

  /** Starts the clock and the log entry of a statement. */
  ServedQuery begin(String sql) {
    return server.begin(sql, address, user);
  }

  /** Plans a statement within the time limit, and only while its sender waits. */
  PreparedSql prepare(String sql, RemoteCaller caller) {
    Cancellation cancellation = new Cancellation(server.options().queryTimeout);
    caller.guard(cancellation);
    return session().prepare(sql, cancellation);
  }

  int nextStatementId() {
    return lastId.incrementAndGet();
  }

  synchronized int add(RemoteStatement statement) {
    if (connection.isClosed()) {
      throw new LockstepException(Code.CANCELLED, "The connection is closed");
    }
    server.checkRoomForStatement(statements.size());
    int id = nextStatementId();
    statements.put(id, statement);
    return id;
  }

  @Nullable RemoteStatement statement(int id) {
    return statements.get(id);
  }

  void closeStatement(int id) {
    RemoteStatement statement = statements.remove(id);
    if (statement != null) {
      statement.close();
    }
  }

  /** Applies what the client has changed, and returns all of the connection's properties. */
  synchronized ConnectionProperties sync(ConnectionProperties given) throws SQLException {
    if (given.isAutoCommit() != null) {
      connection.setAutoCommit(given.isAutoCommit());
    }
    if (given.isReadOnly() != null) {
      connection.setReadOnly(given.isReadOnly());
    }
    // The client repeats the schema that it last heard of, which must not undo a later USE.
    if (given.getSchema() != null && !given.getSchema().equals(reportedSchema)) {
      session().use(given.getSchema());
    }
    reportedSchema = session().schema();
    return new ConnectionPropertiesImpl(connection);
  }

  void seen(RemoteCaller caller) {
    socketIsOpen = caller.socketIsOpen();
    lastSeen = System.nanoTime();
  }

  long lastSeen() {
    return lastSeen;
  }

  /** Returns whether the socket of the last request has been closed for long, with none since. */
  boolean isAbsent() {
    return !socketIsOpen.getAsBoolean()
        && System.nanoTime() - lastSeen > server.options().absenceLimit.toNanos();
  }

  void releaseStale() {
    if (socketIsOpen.getAsBoolean()) {
      lastSeen = System.nanoTime();
    }
    if (isAbsent()) {
      String reason = "The result was dropped, since its client had no socket open for too long";
      statements.values().forEach(statement -> statement.stop(reason));
    }
  }

  synchronized void close() {
    connection.close();
    statements.keySet().forEach(this::closeStatement);
  }
}
