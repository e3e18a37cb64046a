package dev.lockstep.server.internal;

import com.google.common.net.InetAddresses;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.lockstep.adapter.internal.catalog.AccessPolicy;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.session.internal.Workspace;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Serves one workspace to Avatica clients over HTTP, in protobuf and JSON alike. */
public final class LockstepServer implements AutoCloseable {
  private static final Duration WATCH_PERIOD = Duration.ofMillis(100);
  private static final Duration SOCKET_IDLE_LIMIT = Duration.ofMinutes(10);

  /** Threads beyond one for each connection, so that a busy server still takes a close. */
  private static final int SPARE_THREADS = 32;

  private final ServerOptions options;
  private final Clients clients;
  private final RequestHandler handler;
  private final Server jetty;
  private final ServerConnector connector;
  private final ScheduledExecutorService watchdog =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setNameFormat("lockstep-watchdog").setDaemon(true).build());

  private LockstepServer(ServerOptions options, AccessPolicy access) {
    this.options = options;
    InetAddress address = resolve(options.host);
    Gate gate = new Gate(address, options.passwordFile);
    clients = new Clients(new Workspace(options.settings, access), options);
    handler = new RequestHandler(gate, clients, options.maxRequestBytes);
    QueuedThreadPool threads = new QueuedThreadPool(options.maxConnections + SPARE_THREADS, 4);
    threads.setName("lockstep-server");
    jetty = new Server(threads);
    connector = newConnector();
    connector.setHost(address.getHostAddress());
    connector.setPort(options.port);
    connector.setIdleTimeout(SOCKET_IDLE_LIMIT.toMillis());
    jetty.addConnector(connector);
    jetty.setHandler(handler);
  }

  /**
   * Starts listening.
   *
   * @throws LockstepException if the options are unsafe, or the address or a file cannot be used
   */
  public static LockstepServer start(ServerOptions options) {
    boolean writes = !options.readOnly;
    return start(
        options,
        new AccessPolicy(options.settings.directory(), true, writes && options.allowCopy, writes));
  }

  /** Starts listening, with other rules for files and tables than the options give. */
  @SuppressWarnings("FutureReturnValueIgnored") // The watch ends with its executor.
  public static LockstepServer start(ServerOptions options, AccessPolicy access) {
    LockstepServer server = new LockstepServer(options, access);
    try {
      server.jetty.start();
    } catch (Exception e) {
      server.close();
      throw new LockstepException(
          Code.STORAGE,
          "Cannot serve on %s:%s%s: %s"
              .formatted(
                  options.host,
                  options.port,
                  options.keyStore == null ? "" : " with the key store " + options.keyStore,
                  (e.getCause() instanceof IOException ? e.getCause() : e).getMessage()),
          e);
    }
    long period = WATCH_PERIOD.toMillis();
    server.watchdog.scheduleWithFixedDelay(server::watch, period, period, TimeUnit.MILLISECONDS);
    return server;
  }

  private static InetAddress resolve(String host) {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new LockstepException(Code.INVALID_VALUE, "There is no host named '" + host + "'", e);
    }
  }

  private ServerConnector newConnector() {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    SslContextFactory.Server tls = null;
    if (options.keyStore != null) {
      tls = new SslContextFactory.Server();
      tls.setKeyStorePath(options.keyStore.toAbsolutePath().toString());
      tls.setKeyStorePassword(options.keyStorePassword);
      // Whether the certificate fits the host is for the client to judge.
      http.addCustomizer(new SecureRequestCustomizer(false));
    }
    return new ServerConnector(jetty, tls, new HttpConnectionFactory(http));
  }

  private void watch() {
    try {
      handler.cancelAbandoned();
      clients.releaseStale();
    } catch (RuntimeException | OutOfMemoryError e) {
      // The executor would otherwise end the watch for good, and tell nobody.
      Thread.currentThread()
          .getUncaughtExceptionHandler()
          .uncaughtException(Thread.currentThread(), e);
    }
  }

  /** Returns the address that the socket is bound to. */
  public InetSocketAddress address() {
    try {
      return (InetSocketAddress) ((ServerSocketChannel) connector.getTransport()).getLocalAddress();
    } catch (IOException e) {
      throw new IllegalStateException("the server is closed", e);
    }
  }

  /** Returns what clients give as their {@code url} property. */
  public String url() {
    return (options.keyStore == null ? "http://" : "https://")
        + InetAddresses.toUriString(address().getAddress())
        + ":"
        + address().getPort();
  }

  /** Waits until the server has stopped. */
  public void join() throws InterruptedException {
    jetty.join();
  }

  /** Refuses new requests, gives running ones some time, cancels the rest and stops. */
  @Override
  public void close() {
    handler.drain(options.stopTimeout);
    clients.closeAll();
    handler.drain(options.stopTimeout);
    watchdog.shutdownNow();
    LifeCycle.stop(jetty);
  }
}
