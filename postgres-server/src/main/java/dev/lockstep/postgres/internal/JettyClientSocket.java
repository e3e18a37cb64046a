package dev.lockstep.postgres.internal;

import dev.lockstep.postgres.internal.wire.ClientSocket;
import dev.lockstep.postgres.internal.wire.MessageReader;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import javax.net.ssl.SSLEngine;
import org.eclipse.jetty.io.AbstractConnection;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ssl.SslConnection;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.util.Blocker;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.Invocable;
import org.jspecify.annotations.Nullable;

/**
 * One of Jetty's sockets, as a thread that waits for it sees it. Other threads may watch or end it.
 */
final class JettyClientSocket implements ClientSocket {
  private static final int BUFFER_BYTES = 1 << 14;

  /** Java keeps a native buffer of the size of a thread's largest write. */
  private static final int MOST_WRITE_BYTES = 1 << 18;

  /**
   * A client that sends one small query after another answers sooner than a sleeping thread is
   * woken, so a wait starts by polling for this long.
   */
  private static final long POLL_NANOS = 100_000;

  /** Polling in vain may even keep the client from its core, so it is then left out for a while. */
  private static final int WAITS_AFTER_MISS = 16;

  /** Polling takes a core, which only some connections may do at once. */
  private static final Semaphore POLLERS =
      new Semaphore(Runtime.getRuntime().availableProcessors() / 2);

  private final Connector connector;
  private final SslContextFactory.@Nullable Server tls;
  private final EndPoint network;
  private final String address;
  private final ByteBuffer buffer = BufferUtil.allocate(BUFFER_BYTES);
  private final Semaphore readable = new Semaphore(0);
  private final Callback onReadable =
      Callback.from(
          Invocable.InvocationType.NON_BLOCKING, readable::release, failure -> stopReading());
  private volatile EndPoint endPoint;
  private volatile boolean stopped;
  private boolean ended;
  private boolean waiting;
  private int waitsBeforePolling;

  JettyClientSocket(Connector connector, EndPoint network, SslContextFactory.@Nullable Server tls) {
    this.connector = connector;
    this.network = network;
    this.endPoint = network;
    this.tls = tls;
    this.address =
        network.getRemoteSocketAddress() instanceof InetSocketAddress remote
            ? remote.getAddress().getHostAddress()
            : "";
  }

  /**
   * Returns what Jetty wants on top of a socket. It reads nothing: the connection's thread does.
   */
  AbstractConnection newConnection(Runnable onOpen) {
    return new AbstractConnection(endPoint, connector.getExecutor()) {
      @Override
      public void onOpen() {
        super.onOpen();
        onOpen.run();
      }

      @Override
      public void onFillable() {}
    };
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = takeBuffered(into, offset, length);
    if (count != 0) {
      return count;
    }
    if (waitsBeforePolling > 0) {
      waitsBeforePolling--;
    } else if (POLLERS.tryAcquire()) {
      try {
        long start = System.nanoTime();
        while (count == 0 && System.nanoTime() - start < POLL_NANOS) {
          Thread.onSpinWait();
          count = takeBuffered(into, offset, length);
        }
      } finally {
        POLLERS.release();
      }
      waitsBeforePolling = count == 0 ? WAITS_AFTER_MISS : 0;
    }
    while (count == 0) {
      endPoint.fillInterested(onReadable);
      readable.acquireUninterruptibly();
      count = takeBuffered(into, offset, length);
    }
    return count;
  }

  private synchronized int takeBuffered(byte[] into, int offset, int length) throws IOException {
    if (!buffer.hasRemaining() && !ended && !stopped) {
      ended = endPoint.fill(buffer) < 0;
    }
    int count = Math.min(length, buffer.remaining());
    buffer.get(into, offset, count);
    waiting = count == 0;
    return stopped || (count == 0 && ended) ? -1 : count;
  }

  /** Returns whether the client has closed the socket, which only a read can tell. */
  synchronized boolean hasHungUp() {
    // A thread that waits would not be woken for the bytes that are taken here.
    if (!waiting && !ended) {
      try {
        BufferUtil.compact(buffer);
        ended = BufferUtil.space(buffer) > 0 && endPoint.fill(buffer) < 0;
      } catch (IOException e) {
        ended = true;
      }
    }
    return ended;
  }

  /** Makes every read find the end, so that the connection's thread says its last word and ends. */
  void stopReading() {
    stopped = true;
    readable.release();
  }

  @Override
  public void write(byte[] bytes, int length) throws IOException {
    for (int from = 0; from < length; from += MOST_WRITE_BYTES) {
      try (Blocker.Callback written = Blocker.callback()) {
        endPoint.write(
            written, ByteBuffer.wrap(bytes, from, Math.min(MOST_WRITE_BYTES, length - from)));
        written.block();
      }
    }
  }

  @Override
  public void startTls() throws IOException {
    synchronized (this) {
      // Whoever sits between the two ends could otherwise put words into the client's mouth.
      if (buffer.hasRemaining()) {
        throw new MessageReader.LostFraming("Data came in the clear after the request for TLS");
      }
    }
    write(new byte[] {'S'}, 1);
    SslContextFactory.Server keys = Objects.requireNonNull(tls);
    SSLEngine engine = keys.newSSLEngine();
    engine.setUseClientMode(false);
    SslConnection secure =
        new SslConnection(
            connector.getByteBufferPool(), connector.getExecutor(), keys, network, engine);
    endPoint = secure.getSslEndPoint();
    endPoint.setConnection(newConnection(() -> {}));
    network.upgrade(secure);
  }

  @Override
  public String address() {
    return address;
  }

  void close() {
    endPoint.close();
    network.close();
  }
}
