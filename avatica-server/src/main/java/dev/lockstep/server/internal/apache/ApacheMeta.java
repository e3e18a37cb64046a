package dev.lockstep.server.internal.apache;

import com.google.common.collect.Maps;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.server.internal.meta.RemoteConnections;
import dev.lockstep.server.internal.meta.SessionMeta;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import dev.lockstep.session.internal.serving.ServerOptions;
import dev.lockstep.session.internal.settings.PropertyReader;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.calcite.avatica.ConnectStringParser;

/** A server's tables behind Apache's avatica-server. Closing it ends its connections. */
public final class ApacheMeta extends SessionMeta implements AutoCloseable {
  private static final String URL_PREFIX = "jdbc:lockstep:";
  private static final List<String> SERVER_ARGUMENTS =
      List.of(
          "readOnly", "allowCopy", "queryTimeout", "maxConnections", "maxRequestMb", "queryLog");

  private final ServedWorkspace served;
  private final RemoteConnections connections;

  private ApacheMeta(ServedWorkspace served, RemoteConnections connections) {
    super(connections, () -> ApacheCaller.current(served.options().maxRequestBytes));
    this.served = served;
    this.connections = connections;
  }

  /**
   * Opens the tables that the arguments of {@link dev.lockstep.server.LockstepMetaFactory} name.
   */
  public static ApacheMeta open(List<String> arguments) {
    ServedWorkspace served = new ServedWorkspace(options(properties(arguments)));
    return new ApacheMeta(served, new RemoteConnections(served));
  }

  private static Map<String, String> properties(List<String> arguments) {
    List<String> known =
        Stream.concat(SessionSettings.PROPERTIES.stream(), SERVER_ARGUMENTS.stream()).toList();
    Map<String, String> properties = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String argument : arguments) {
      String[] pair = argument.split("=", 2);
      if (argument.startsWith(URL_PREFIX)) {
        try {
          properties.putAll(
              Maps.fromProperties(
                  ConnectStringParser.parse(argument.substring(URL_PREFIX.length()))));
        } catch (SQLException e) {
          throw invalid("The URL is malformed: " + e.getMessage());
        }
      } else if (pair.length == 2) {
        properties.put(pair[0].strip(), pair[1]);
      } else {
        throw invalid(
            "An argument must be name=value or a "
                + URL_PREFIX
                + " URL, not "
                + Values.quote(argument));
      }
    }
    for (String name : properties.keySet()) {
      // A misspelled guard must not go unnoticed.
      if (known.stream().noneMatch(name::equalsIgnoreCase)) {
        throw invalid(
            "There is no argument "
                + Values.quote(name)
                + "; there are "
                + String.join(", ", known));
      }
    }
    return properties;
  }

  private static ServerOptions options(Map<String, String> properties) {
    PropertyReader given = new PropertyReader(properties);
    ServerOptions options = new ServerOptions();
    options.settings = ServerOptions.defaultSettings().with(properties);
    options.fileAccess = given.fileAccess(options.fileAccess);
    options.readOnly = given.flag("readOnly", false);
    options.allowCopy = given.flag("allowCopy", false);
    options.queryTimeout =
        Duration.ofSeconds(
            given.count(
                "queryTimeout", (int) options.queryTimeout.toSeconds(), 0, Integer.MAX_VALUE));
    options.maxConnections =
        given.count("maxConnections", options.maxConnections, 1, ServerOptions.MOST_CONNECTIONS);
    options.maxRequestBytes =
        given.count(
                "maxRequestMb",
                options.maxRequestBytes >> 20,
                1,
                ServerOptions.MOST_REQUEST_MEGABYTES)
            << 20;
    Path log = given.path("queryLog", null);
    options.queryLog = log == null ? System.err::println : ServerOptions.logTo(log);
    return options;
  }

  private static LockstepException invalid(String cause) {
    return new LockstepException(Code.INVALID_VALUE, cause);
  }

  @Override
  public void close() {
    connections.closeAll();
    served.close();
  }
}
