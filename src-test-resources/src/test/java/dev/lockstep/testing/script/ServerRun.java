package dev.lockstep.testing.script;

import com.google.common.collect.Maps;
import dev.lockstep.adapter.internal.catalog.FileAccess;
import dev.lockstep.server.internal.http.AvaticaServer;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import dev.lockstep.session.internal.serving.ServerOptions;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Properties;

/** Runs scripts through the stock Avatica client, with a server on loopback for each connection. */
public final class ServerRun implements Run {
  private final Map<Connection, Runnable> stops = new IdentityHashMap<>();

  @Override
  public String name() {
    return "server";
  }

  static ServerOptions options(Properties properties) {
    ServerOptions options = new ServerOptions();
    options.port = 0;
    options.settings = SessionSettings.defaults().with(Maps.fromProperties(properties));
    // Scripts keep their files in several folders.
    options.fileAccess = FileAccess.ALL;
    options.allowCopy = true;
    return options;
  }

  @Override
  public Connection connect(Properties properties) throws SQLException {
    ServerOptions options = options(properties);
    ServedWorkspace workspace = new ServedWorkspace(options);
    AvaticaServer server = AvaticaServer.start(workspace);
    Connection connection =
        DriverManager.getConnection(
            "jdbc:avatica:remote:serialization=protobuf;url=" + server.url());
    stops.put(
        connection,
        () -> {
          server.close();
          workspace.close();
        });
    return connection;
  }

  @Override
  public void disconnect(Connection connection) throws SQLException {
    try {
      connection.close();
    } finally {
      stops.remove(connection).run();
    }
  }

  @Override
  public int timeDigits() {
    return 3;
  }
}
