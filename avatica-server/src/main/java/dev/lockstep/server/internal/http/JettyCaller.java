package dev.lockstep.server.internal.http;

import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.server.internal.meta.RemoteCaller;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.BufferUtil;
import org.jspecify.annotations.Nullable;

/** One request that has been read and is being worked on, and the socket that waits for it. */
final class JettyCaller implements RemoteCaller {
  private final Request request;
  private final String user;
  private final EndPoint socket;
  private @Nullable Cancellation work;
  private boolean finished;
  private boolean socketIsReusable = true;

  JettyCaller(Request request, String user) {
    this.request = request;
    this.user = user;
    this.socket = request.getConnectionMetaData().getConnection().getEndPoint();
  }

  @Override
  public String user() {
    return user;
  }

  @Override
  public String address() {
    return Request.getRemoteAddr(request);
  }

  @Override
  public @Nullable String query() {
    return request.getHttpURI().getQuery();
  }

  @Override
  public BooleanSupplier socketIsOpen() {
    return socket::isOpen;
  }

  @Override
  public synchronized void guard(Cancellation cancellation) {
    work = cancellation;
  }

  /** Cancels the work if the sender has closed the socket, which only a read can tell. */
  synchronized void cancelIfAbandoned() {
    if (finished || work == null) {
      return;
    }
    int read;
    try {
      read = socket.fill(BufferUtil.allocate(1));
    } catch (IOException e) {
      read = -1;
    }
    socketIsReusable &= read == 0;
    if (read < 0) {
      work.cancel();
    }
  }

  /** Stops watching, and returns false if that took a byte from a request sent ahead of time. */
  synchronized boolean finish() {
    finished = true;
    return socketIsReusable;
  }
}
