package dev.lockstep.server.internal;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.session.internal.Workspace;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.avatica.remote.Service.ErrorResponse;
import org.jspecify.annotations.Nullable;

/**
 * The open connections. None expires by age, since pools keep them idle for hours; when there are
 * too many, one whose client has been absent for long makes room.
 */
final class Clients {
  private static final Set<String> ALLOWED = Set.of("dialect", "timezone");

  /** What JDBC tools send whether or not they have anything to say. */
  private static final Set<String> IGNORED = Set.of("user", "password");

  private static final int MAX_ID_LENGTH = 200;

  private final Workspace workspace;
  private final ServerOptions options;
  private final Map<String, Client> clients = new ConcurrentHashMap<>();

  Clients(Workspace workspace, ServerOptions options) {
    this.workspace = workspace;
    this.options = options;
  }

  synchronized void open(@Nullable String id, Map<String, String> properties, Exchange exchange) {
    if (id == null || id.length() > MAX_ID_LENGTH || clients.containsKey(id)) {
      throw new LockstepException(Code.INVALID_VALUE, "A connection needs a short id of its own");
    }
    Client client = new Client(workspace.connect(allowed(properties)), options, exchange);
    if (clients.size() >= options.maxConnections) {
      clients.entrySet().stream()
          .filter(entry -> entry.getValue().isAbsent())
          .min(Comparator.comparingLong(entry -> entry.getValue().lastSeen()))
          .ifPresent(entry -> close(entry.getKey()));
    }
    if (clients.size() >= options.maxConnections) {
      throw new LockstepException(
          Code.LIMIT,
          "The server has reached its limit of "
              + options.maxConnections
              + " connections; close one, or raise --max-connections");
    }
    clients.put(id, client);
  }

  private static Map<String, String> allowed(Map<String, String> properties) {
    Map<String, String> allowed = new HashMap<>();
    properties.forEach(
        (name, value) -> {
          String key = name.toLowerCase(Locale.ROOT);
          if (ALLOWED.contains(key)) {
            allowed.put(key, value);
          } else if (!IGNORED.contains(key)) {
            throw new LockstepException(
                Code.DENIED, "Clients may set dialect and timeZone, but not " + Values.quote(name));
          }
        });
    return allowed;
  }

  /** Returns a connection of the request's user, or null. */
  @Nullable Client find(@Nullable String id, Exchange exchange) {
    Client client = id == null ? null : clients.get(id);
    if (client == null || !client.user().equals(exchange.user())) {
      return null;
    }
    client.seen(exchange);
    return client;
  }

  Client get(@Nullable String id, Exchange exchange) {
    Client client = find(id, exchange);
    if (client == null) {
      // With this code, a client that has transparent_reconnection opens it again.
      throw Encoding.error(
          "The server does not know this connection; open a new one",
          ErrorResponse.MISSING_CONNECTION_ERROR_CODE,
          "08003");
    }
    return client;
  }

  void close(String id) {
    Client client = clients.remove(id);
    if (client != null) {
      client.close();
    }
  }

  synchronized void closeAll() {
    clients.keySet().forEach(this::close);
  }

  /** Frees the results that nobody will read any more. */
  void releaseStale() {
    clients.values().forEach(Client::releaseStale);
  }

  String health(boolean stopping) {
    return JsonNodeFactory.instance
        .objectNode()
        .put("status", stopping ? "stopping" : "ok")
        .put("connections", clients.size())
        .put("queries", clients.values().stream().mapToLong(Client::runningQueries).sum())
        .toString();
  }
}
