package dev.lockstep.server.internal;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.jdbc.internal.driver.LockstepConnection;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.Session;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.calcite.avatica.ConnectionPropertiesImpl;
import org.apache.calcite.avatica.Meta.ConnectionProperties;
import org.eclipse.jetty.io.EndPoint;
import org.jspecify.annotations.Nullable;

/** One remote connection: its session, its statements, and whether its client is still there. */
final class Client {
  private final LockstepConnection connection;
  private final ServerOptions options;
  private final String user;
  private final String address;
  private final Map<Integer, RemoteStatement> statements = new ConcurrentHashMap<>();
  private final AtomicInteger lastId = new AtomicInteger();
  private volatile EndPoint socket;
  private volatile long lastSeen = System.nanoTime();
  private @Nullable String reportedSchema;

  Client(Session session, ServerOptions options, Exchange exchange) {
    this.connection = new LockstepConnection("", session);
    this.options = options;
    this.user = exchange.user();
    this.address = exchange.address();
    this.socket = exchange.socket();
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
  Query begin(String sql) {
    return new Query(sql, options.queryTimeout, new QueryLog(options.queryLog, address, user));
  }

  /** Plans a statement within the time limit, and only while its sender waits. */
  PreparedSql prepare(String sql, Exchange exchange) {
    Cancellation cancellation = new Cancellation(options.queryTimeout);
    exchange.guard(cancellation);
    return session().prepare(sql, cancellation);
  }

  int nextStatementId() {
    return lastId.incrementAndGet();
  }

  synchronized int add(RemoteStatement statement) {
    if (connection.isClosed()) {
      throw new LockstepException(Code.CANCELLED, "The connection is closed");
    }
    if (statements.size() >= options.maxStatementsPerConnection) {
      throw new LockstepException(
          Code.LIMIT,
          "The connection has reached its limit of "
              + options.maxStatementsPerConnection
              + " open statements; close those that are done");
    }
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

  void seen(Exchange exchange) {
    socket = exchange.socket();
    lastSeen = System.nanoTime();
  }

  long lastSeen() {
    return lastSeen;
  }

  /** Returns whether the socket of the last request has been closed for long, with none since. */
  boolean isAbsent() {
    return !socket.isOpen() && System.nanoTime() - lastSeen > options.absenceLimit.toNanos();
  }

  void releaseStale() {
    if (socket.isOpen()) {
      lastSeen = System.nanoTime();
    }
    boolean absent = isAbsent();
    statements.values().forEach(statement -> statement.releaseIfStale(absent));
  }

  long runningQueries() {
    return statements.values().stream().filter(RemoteStatement::isRunning).count();
  }

  synchronized void close() {
    connection.close();
    statements.keySet().forEach(this::closeStatement);
  }
}
