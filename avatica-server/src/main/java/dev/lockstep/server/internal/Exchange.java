package dev.lockstep.server.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.engine.internal.Cancellation;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.util.BufferUtil;
import org.jspecify.annotations.Nullable;

/** One request that has been read and is being worked on, and the socket that waits for it. */
final class Exchange {
  private final Request request;
  private final String user;
  private final EndPoint socket;
  private @Nullable Cancellation work;
  private boolean finished;
  private boolean socketIsReusable = true;

  Exchange(Request request, String user) {
    this.request = request;
    this.user = user;
    this.socket = request.getConnectionMetaData().getConnection().getEndPoint();
  }

  String user() {
    return user;
  }

  String address() {
    return Request.getRemoteAddr(request);
  }

  EndPoint socket() {
    return socket;
  }

  /**
   * Returns the properties after the {@code ?} of the URL. The stock client forwards none from its
   * JDBC URL, and never {@code timeZone}. A plus sign stays one, as in {@code +08:00}.
   */
  Map<String, String> properties() {
    Map<String, String> properties = new HashMap<>();
    String query = request.getHttpURI().getQuery();
    for (String pair : query == null ? new String[0] : query.split("[&;]", -1)) {
      String[] parts = URLDecoder.decode(pair.replace("+", "%2B"), UTF_8).split("=", 2);
      if (!pair.isEmpty()) {
        properties.put(parts[0], parts.length > 1 ? parts[1] : "");
      }
    }
    return properties;
  }

  /** Names the work that is of no use if this request's sender goes away. */
  synchronized void guard(Cancellation cancellation) {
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
