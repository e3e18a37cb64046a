package dev.lockstep.server.internal.http;

import com.google.common.net.InetAddresses;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.server.internal.meta.RemoteConnections;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import dev.lockstep.session.internal.serving.ServerOptions;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.component.LifeCycle;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/** Serves one workspace to Avatica clients over HTTP, in protobuf and JSON alike. */
public final class AvaticaServer implements AutoCloseable {
  private static final Duration SOCKET_IDLE_LIMIT = Duration.ofMinutes(10);

  /** Threads beyond one for each connection, so that a busy server still takes a close. */
  private static final int SPARE_THREADS = 32;

  private final ServedWorkspace served;
  private final ServerOptions options;
  private final RemoteConnections clients;
  private final AvaticaRequestHandler handler;
  private final Server jetty;
  private final ServerConnector connector;

  private AvaticaServer(ServedWorkspace served) {
    this.served = served;
    this.options = served.options();
    clients = new RemoteConnections(served);
    handler = new AvaticaRequestHandler(served, clients);
    QueuedThreadPool threads = new QueuedThreadPool(options.maxConnections + SPARE_THREADS, 4);
    threads.setName("lockstep-server");
    jetty = new Server(threads);
    connector = newConnector();
    connector.setHost(served.address().getHostAddress());
    connector.setPort(options.port);
    connector.setIdleTimeout(SOCKET_IDLE_LIMIT.toMillis());
    jetty.addConnector(connector);
    jetty.setHandler(handler);
    jetty.setErrorHandler(AvaticaRequestHandler::explainError);
  }

  /**
   * Starts listening.
   *
   * @throws LockstepException if the address or the key store cannot be used
   */
  public static AvaticaServer start(ServedWorkspace served) {
    ServerOptions options = served.options();
    AvaticaServer server = new AvaticaServer(served);
    try {
      server.jetty.start();
    } catch (Exception e) {
      server.close();
      throw options.cannotServe(options.port, e);
    }
    served.watch(server.handler::cancelAbandoned);
    return server;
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
    served.beginStopping();
    handler.drain(options.stopTimeout);
    clients.closeAll();
    handler.drain(options.stopTimeout);
    LifeCycle.stop(jetty);
  }
}
