package dev.lockstep.postgres.internal.connection;

import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A connection's prepared statements and portals, by name. The empty name is always there to be
 * reused.
 */
final class OpenStatements {
  /** Drivers keep a few hundred prepared, and those hold no rows, so more of them are allowed. */
  private static final int STATEMENTS_PER_PORTAL = 4;

  private final ServedWorkspace server;
  private final Map<String, PreparedText> statements = new HashMap<>();
  private final Map<String, Portal> portals = new HashMap<>();

  /** The size of the message that made each statement and portal. */
  private final Map<Object, Integer> sizes = new IdentityHashMap<>();

  private long bytes;

  OpenStatements(ServedWorkspace server) {
    this.server = server;
  }

  void add(String name, PreparedText statement, int size) {
    if (name.isEmpty()) {
      closeStatement(name);
    } else if (statements.containsKey(name)) {
      throw ProtocolErrors.of(
          "42P05", "There is already a prepared statement " + Values.quote(name));
    } else {
      int most = STATEMENTS_PER_PORTAL * server.options().maxStatementsPerConnection;
      if (statements.size() - (statements.containsKey("") ? 1 : 0) >= most) {
        throw ProtocolErrors.of(
            "53000",
            "The connection has reached its limit of "
                + most
                + " prepared statements; close those that are done");
      }
      reserve(statement, size);
    }
    statements.put(name, statement);
  }

  void add(String name, Portal portal, int size) {
    if (name.isEmpty()) {
      closePortal(name);
    } else if (portals.containsKey(name)) {
      throw ProtocolErrors.of("42P03", "There is already a portal or cursor " + Values.quote(name));
    } else {
      server.checkRoomForStatement(portals.size() - (portals.containsKey("") ? 1 : 0));
      reserve(portal, size + portal.prepared.statement().sql().length());
    }
    portals.put(name, portal);
  }

  private void reserve(Object holder, int size) {
    long most = 2L * server.options().maxRequestBytes;
    if (bytes + size > most) {
      throw ProtocolErrors.of(
          "53000",
          "The connection's open statements would exceed "
              + most
              + " bytes; close those that are done");
    }
    sizes.put(holder, size);
    bytes += size;
  }

  private void release(@Nullable Object holder) {
    bytes -= Objects.requireNonNullElse(sizes.remove(holder), 0);
  }

  PreparedText statement(String name) {
    PreparedText statement = statements.get(name);
    if (statement == null) {
      throw ProtocolErrors.of("26000", "There is no prepared statement " + Values.quote(name));
    }
    return statement;
  }

  Portal portal(String name) {
    Portal portal = portals.get(name);
    if (portal == null) {
      throw ProtocolErrors.of(
          "34000",
          "There is no portal or cursor "
              + Values.quote(name)
              + "; they end with their transaction");
    }
    return portal;
  }

  void closeStatement(String name) {
    release(statements.remove(name));
  }

  void closeStatements() {
    List.copyOf(statements.keySet()).forEach(this::closeStatement);
  }

  void closePortal(String name) {
    Portal portal = portals.remove(name);
    if (portal != null) {
      release(portal);
      portal.close();
    }
  }

  void closePortals(Predicate<Portal> chosen) {
    for (String name : List.copyOf(portals.keySet())) {
      if (chosen.test(portal(name))) {
        closePortal(name);
      }
    }
  }
}
