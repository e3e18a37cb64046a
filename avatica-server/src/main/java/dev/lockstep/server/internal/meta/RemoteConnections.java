package dev.lockstep.server.internal.meta;

import com.google.common.base.Ascii;
import com.google.common.collect.Maps;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import java.util.Comparator;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.avatica.remote.Service.ErrorResponse;
import org.jspecify.annotations.Nullable;

/**
 * The open connections. None expires by age, since pools keep them idle for hours; when there are
 * too many, one whose client has been absent for long makes room.
 */
public final class RemoteConnections {

  /** What JDBC tools and Apache's Go client send whether or not they have anything to say. */
  private static final Set<String> IGNORED =
      Set.of("user", "password", "autocommit", "consistency");

  private static final String SCHEMA = "schema";

  private static final int MAX_ID_LENGTH = 200;

  private final ServedWorkspace server;
  private final Map<String, RemoteConnection> clients = new ConcurrentHashMap<>();

  public RemoteConnections(ServedWorkspace server) {
    this.server = server;
    server.watch(this::releaseStale);
    server.whenFull(this::closeLongestAbsent);
  }

  synchronized void open(@Nullable String id, Map<String, String> properties, RemoteCaller caller) {
    if (id == null || id.length() > MAX_ID_LENGTH || clients.containsKey(id)) {
      throw new LockstepException(Code.INVALID_VALUE, "A connection needs a short id of its own");
    }
    Session session =
        server.connect(
            Maps.filterKeys(
                properties,
                name -> !name.equals(SCHEMA) && !IGNORED.contains(Ascii.toLowerCase(name))));
    String schema = properties.get(SCHEMA);
    if (schema != null) {
      session.use(schema);
    }
    RemoteConnection client = new RemoteConnection(session, server, caller);
    server.enter();
    clients.put(id, client);
  }

  private synchronized void closeLongestAbsent() {
    clients.entrySet().stream()
        .filter(entry -> entry.getValue().isAbsent())
        .min(Comparator.comparingLong(entry -> entry.getValue().lastSeen()))
        .ifPresent(entry -> close(entry.getKey()));
  }

  /** Returns a connection of the request's user, or null. */
  @Nullable RemoteConnection find(@Nullable String id, RemoteCaller caller) {
    RemoteConnection client = id == null ? null : clients.get(id);
    if (client == null || !client.user().equals(caller.user())) {
      return null;
    }
    client.seen(caller);
    return client;
  }

  RemoteConnection get(@Nullable String id, RemoteCaller caller) {
    RemoteConnection client = find(id, caller);
    if (client == null) {
      // With this code, a client that has transparent_reconnection opens it again.
      throw AvaticaErrors.of(
          "The server does not know this connection; open a new one",
          ErrorResponse.MISSING_CONNECTION_ERROR_CODE,
          "08003");
    }
    return client;
  }

  void close(String id) {
    RemoteConnection client = clients.remove(id);
    if (client != null) {
      server.leave();
      client.close();
    }
  }

  public synchronized void closeAll() {
    clients.keySet().forEach(this::close);
  }

  /** Frees the results that nobody will read any more. */
  private void releaseStale() {
    clients.values().forEach(RemoteConnection::releaseStale);
  }
}
