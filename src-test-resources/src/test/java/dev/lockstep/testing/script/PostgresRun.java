package dev.lockstep.testing.script;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.postgres.internal.PostgresServer;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import dev.lockstep.session.internal.serving.ServerOptions;
import dev.lockstep.session.internal.settings.ServerParameters;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PGInterval;

/** Runs scripts through pgJDBC, with a server on loopback for each connection. */
public final class PostgresRun implements Run {
  private final Map<Connection, Runnable> stops = new IdentityHashMap<>();

  @Override
  public String name() {
    return "postgres";
  }

  @Override
  public Connection connect(Properties properties) throws SQLException {
    ServerOptions options = ServerRun.options(properties);
    options.postgresDialect = options.settings.dialect().toString();
    ServedWorkspace workspace = new ServedWorkspace(options);
    PostgresServer server = PostgresServer.start(workspace);
    Connection connection = DriverManager.getConnection("jdbc:" + server.url() + "?user=scripts");
    stops.put(
        connection,
        () -> {
          server.close();
          workspace.close();
        });
    try (Statement statement = connection.createStatement()) {
      // The driver has sent the JVM's zone.
      statement.execute("SET TIME ZONE '" + ServerParameters.nameOf(options.settings.zone()) + "'");
    }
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
    return 6;
  }

  /** Has the driver read the value, and spells what it gives as the scripts do. */
  @Override
  public @Nullable String text(ResultSet results, int column) throws SQLException {
    Object value = results.getObject(column);
    if (value == null) {
      return null;
    }
    if (value instanceof PGInterval interval) {
      return text(interval);
    }
    return switch (results.getMetaData().getColumnType(column)) {
      case Types.TIMESTAMP -> results.getString(column).replaceFirst("[-+][\\d:]+$", "");
      case Types.BIT -> value.toString();
      case Types.BINARY -> HexFormat.of().formatHex((byte[]) value);
      case Types.ARRAY -> Arrays.toString((Object[]) results.getArray(column).getArray());
      default -> results.getString(column);
    };
  }

  private static String text(PGInterval interval) {
    long months = interval.getYears() * 12L + interval.getMonths();
    Duration length =
        Duration.ofDays(interval.getDays())
            .plusHours(interval.getHours())
            .plusMinutes(interval.getMinutes())
            .plusSeconds(interval.getWholeSeconds())
            .plusNanos(interval.getMicroSeconds() * 1000L);
    return months != 0
        ? Values.format(months, Type.MONTHS, ZoneOffset.UTC)
        : Values.format(length.toNanos(), Type.DURATION, ZoneOffset.UTC);
  }
}
