package dev.lockstep.session.internal.serving;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Ascii;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.Workspace;
import dev.lockstep.session.internal.catalog.WritersLock;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The tables of one server, with the guards that hold across all its ports: who may connect, how
 * many, what they may set, and for how long a statement may run.
 */
public final class ServedWorkspace implements AutoCloseable {
  private static final Duration WATCH_PERIOD = Duration.ofMillis(100);
  private static final Set<String> CLIENT_PROPERTIES = Set.of("dialect", "timezone");

  private final ServerOptions options;
  private final InetAddress address;
  private final @Nullable PasswordFile passwords;
  private final Workspace workspace;
  private final AtomicInteger connections = new AtomicInteger();
  private final Set<ServedQuery> running = ConcurrentHashMap.newKeySet();
  private final List<Runnable> evictions = new CopyOnWriteArrayList<>();
  private final List<Runnable> watches = new CopyOnWriteArrayList<>();
  private final ScheduledExecutorService watchdog =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setNameFormat("lockstep-watchdog").setDaemon(true).build());
  private volatile boolean stopping;

  /**
   * Opens the tables.
   *
   * @throws LockstepException if the options are unsafe, or a file cannot be used
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The watch ends with its executor.
  public ServedWorkspace(ServerOptions options) {
    this.options = options;
    this.address = resolve(options.host);
    this.passwords = options.passwordFile == null ? null : new PasswordFile(options.passwordFile);
    if (passwords == null && !address.isLoopbackAddress()) {
      throw new LockstepException(
          Code.DENIED,
          "Other machines can reach "
              + address.getHostAddress()
              + ", so serving on it needs --password-file");
    }
    this.workspace = new Workspace(options.settings, options.access());
    watches.add(() -> running.forEach(ServedQuery::stopIfOverdue));
    long period = WATCH_PERIOD.toMillis();
    watchdog.scheduleWithFixedDelay(this::runWatches, period, period, TimeUnit.MILLISECONDS);
  }

  private static InetAddress resolve(String host) {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new LockstepException(Code.INVALID_VALUE, "There is no host named '" + host + "'", e);
    }
  }

  public ServerOptions options() {
    return options;
  }

  /** Returns the address on which every port listens. */
  public InetAddress address() {
    return address;
  }

  /** Returns the users who may connect, or null if anyone on this machine may. */
  public @Nullable PasswordFile passwords() {
    return passwords;
  }

  /** Starts a session with the properties that a client asks for, if it may set them all. */
  public Session connect(Map<String, String> properties) {
    for (String name : properties.keySet()) {
      if (!CLIENT_PROPERTIES.contains(Ascii.toLowerCase(name))) {
        throw new LockstepException(
            Code.DENIED, "Clients may set dialect and timeZone, but not " + Values.quote(name));
      }
    }
    return workspace.connect(properties);
  }

  /** Returns the tables for a start-up script, which may make views even on a read-only server. */
  public Workspace forSetUp() {
    return workspace.withWritableTables();
  }

  /** Has a task run when a client finds no place, on any port, so that it may free one. */
  public void whenFull(Runnable task) {
    evictions.add(task);
  }

  /** Takes one of the places for connections, or throws. {@link #leave} gives it back. */
  public void enter() {
    int most = options.maxConnections;
    if (connections.get() >= most) {
      evictions.forEach(Runnable::run);
    }
    if (connections.getAndUpdate(count -> count < most ? count + 1 : count) >= most) {
      throw new LockstepException(
          Code.LIMIT,
          "The server has reached its limit of "
              + most
              + " connections; close one, or raise --max-connections");
    }
  }

  public void leave() {
    connections.decrementAndGet();
  }

  /** Throws unless a connection that has some statements open may open one more. */
  public void checkRoomForStatement(int open) {
    if (open >= options.maxStatementsPerConnection) {
      throw new LockstepException(
          Code.LIMIT,
          "The connection has reached its limit of "
              + options.maxStatementsPerConnection
              + " open statements; close those that are done");
    }
  }

  /** Starts the clock and the log entry of a statement. The caller sees to it that it ends. */
  public ServedQuery begin(String sql, String clientAddress, String user) {
    return begin(sql, clientAddress, user, Duration.ZERO);
  }

  /** Does the same with a client's own {@linkplain #timeLimit time limit}. */
  public ServedQuery begin(String sql, String clientAddress, String user, Duration wanted) {
    Consumer<String> log = options.queryLog;
    QueryLogEntry entry = log == null ? null : new QueryLogEntry(log, clientAddress, user);
    ServedQuery query = new ServedQuery(sql, timeLimit(wanted), entry, running::remove);
    running.add(query);
    return query;
  }

  /** Returns the time limit that a client asks for, unless it is zero or above the server's. */
  public Duration timeLimit(Duration wanted) {
    Duration most = options.queryTimeout;
    return !wanted.isZero() && (most.isZero() || wanted.compareTo(most) < 0) ? wanted : most;
  }

  /** Has a short task run about ten times a second, until the server is closed. */
  public void watch(Runnable task) {
    watches.add(task);
  }

  private void runWatches() {
    for (Runnable watch : watches) {
      try {
        watch.run();
      } catch (RuntimeException | OutOfMemoryError e) {
        // The executor would otherwise end the watch for good, and tell nobody.
        Thread.currentThread()
            .getUncaughtExceptionHandler()
            .uncaughtException(Thread.currentThread(), e);
      }
    }
  }

  /** Has every port refuse new work from here on. */
  public void beginStopping() {
    stopping = true;
  }

  public boolean isStopping() {
    return stopping;
  }

  /** Returns the state of the server, in JSON. */
  public String health() {
    ObjectNode health =
        JsonNodeFactory.instance
            .objectNode()
            .put("status", stopping ? "stopping" : "ok")
            .put("connections", connections.get())
            .put("queries", running.size());
    WritersLock.Status writer = workspace.writer();
    if (writer != null) {
      health
          .putObject("writer")
          .put("millis", writer.held().toMillis())
          .put("waiting", writer.waiting());
    }
    return health.toString();
  }

  /** Ends the watch. The ports are to be closed first. */
  @Override
  public void close() {
    beginStopping();
    watchdog.shutdownNow();
  }
}
