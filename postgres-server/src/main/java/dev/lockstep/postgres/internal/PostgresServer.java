package dev.lockstep.postgres.internal;

import com.google.common.net.InetAddresses;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.lockstep.postgres.internal.connection.CancelKeys;
import dev.lockstep.postgres.internal.connection.ClientDialogue;
import dev.lockstep.postgres.internal.connection.ClientLogin;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import dev.lockstep.session.internal.serving.ServerOptions;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Predicate;
import org.eclipse.jetty.io.Connection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.AbstractConnectionFactory;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;

/**
 * Serves one workspace to PostgreSQL's clients. Each socket has a thread, which also runs its
 * queries.
 */
public final class PostgresServer implements AutoCloseable {
  /**
   * Sockets that may be logging in beyond the limit of connections, so that a cancel gets through.
   */
  private static final int SPARE_LOGINS = 32;

  private static final int NETWORK_THREADS = 16;
  private static final Duration DRAIN_POLL = Duration.ofMillis(10);

  private final ServedWorkspace served;
  private final ServerOptions options;
  private final CancelKeys keys = new CancelKeys();
  private final Set<Visit> visits = ConcurrentHashMap.newKeySet();
  private final Semaphore logins;
  private final Server jetty;
  private final ServerConnector connector;
  private final SslContextFactory.@Nullable Server tls;

  private PostgresServer(ServedWorkspace served) {
    this.served = served;
    this.options = served.options();
    this.logins = new Semaphore(options.maxConnections + SPARE_LOGINS);
    QueuedThreadPool threads = new QueuedThreadPool(NETWORK_THREADS, 2);
    threads.setName("lockstep-postgres-network");
    jetty = new Server(threads);
    if (options.keyStore == null) {
      tls = null;
    } else {
      tls = new SslContextFactory.Server();
      tls.setKeyStorePath(options.keyStore.toAbsolutePath().toString());
      tls.setKeyStorePassword(options.keyStorePassword);
      jetty.addBean(tls);
    }
    connector = new KeepAliveConnector(jetty, new Visits());
    connector.setHost(served.address().getHostAddress());
    connector.setPort(options.postgresPort);
    connector.setAcceptQueueSize(options.maxConnections + SPARE_LOGINS);
    // Pools keep connections idle for hours.
    connector.setIdleTimeout(0);
    jetty.addConnector(connector);
  }

  /**
   * Starts listening.
   *
   * @throws LockstepException if the address or the key store cannot be used
   */
  public static PostgresServer start(ServedWorkspace served) {
    PostgresServer server = new PostgresServer(served);
    try {
      server.jetty.start();
    } catch (Exception e) {
      LifeCycle.stop(server.jetty);
      throw served.options().cannotServe(served.options().postgresPort, e);
    }
    served.watch(() -> server.visits.forEach(Visit::watch));
    return server;
  }

  /** Returns the address that the socket is bound to. */
  public InetSocketAddress address() {
    try {
      return (InetSocketAddress) ((ServerSocketChannel) connector.getTransport()).getLocalAddress();
    } catch (IOException e) {
      throw new IllegalStateException("the server is closed", e);
    }
  }

  /** Returns the URL that psql takes, and that pgJDBC takes after {@code jdbc:}. */
  public String url() {
    return "postgresql://"
        + InetAddresses.toUriString(address().getAddress())
        + ":"
        + address().getPort()
        + "/lockstep";
  }

  /** Refuses new statements, gives running ones some time, cancels the rest and stops. */
  @Override
  public void close() {
    served.beginStopping();
    await(Visit::isBusy);
    visits.forEach(Visit::end);
    await(visit -> true);
    LifeCycle.stop(jetty);
  }

  private void await(Predicate<Visit> unfinished) {
    long start = System.nanoTime();
    while (visits.stream().anyMatch(unfinished)
        && System.nanoTime() - start < options.stopTimeout.toNanos()) {
      Uninterruptibles.sleepUninterruptibly(DRAIN_POLL);
    }
  }

  /** Has the system notice a client whose machine has gone, since no socket ends by being idle. */
  private static final class KeepAliveConnector extends ServerConnector {
    KeepAliveConnector(Server server, Visits visits) {
      super(server, 1, 1, visits);
    }

    @Override
    protected void configure(Socket socket) {
      super.configure(socket);
      try {
        socket.setKeepAlive(true);
      } catch (SocketException e) {
        // It has been closed already, which its first read will find.
      }
    }
  }

  /** Starts a visit for each socket that is accepted. */
  private final class Visits extends AbstractConnectionFactory {
    Visits() {
      super("postgresql");
    }

    @Override
    public Connection newConnection(Connector from, EndPoint endPoint) {
      JettyClientSocket socket = new JettyClientSocket(from, endPoint, tls);
      return socket.newConnection(new Visit(socket)::begin);
    }
  }

  /** One socket, from its opening to its end. */
  private final class Visit {
    private final JettyClientSocket socket;
    private final long start = System.nanoTime();
    private volatile @Nullable ClientDialogue dialogue;

    Visit(JettyClientSocket socket) {
      this.socket = socket;
    }

    void begin() {
      if (!logins.tryAcquire()) {
        socket.close();
        return;
      }
      visits.add(this);
      Thread thread = new Thread(this::serve, "lockstep-postgres-client");
      thread.setDaemon(true);
      try {
        thread.start();
      } catch (OutOfMemoryError e) {
        finish();
      }
    }

    private void serve() {
      try {
        new ClientLogin(served, keys, socket)
            .serve(
                admitted -> {
                  dialogue = admitted;
                  logins.release();
                });
      } catch (IOException e) {
        // The socket is broken, so there is nobody to tell.
      } finally {
        finish();
      }
    }

    private void finish() {
      if (dialogue == null) {
        logins.release();
      }
      socket.close();
      visits.remove(this);
    }

    boolean isBusy() {
      ClientDialogue current = dialogue;
      return current != null && current.isBusy();
    }

    void watch() {
      boolean isOver =
          dialogue == null
              ? System.nanoTime() - start > options.loginTimeout.toNanos()
              : isBusy() && socket.hasHungUp();
      if (isOver) {
        end();
      }
    }

    void end() {
      socket.stopReading();
      ClientDialogue current = dialogue;
      if (current != null) {
        current.cancel();
      }
    }
  }
}
