package dev.lockstep.postgres.internal;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.session.internal.serving.ServedWorkspace;
import dev.lockstep.session.internal.serving.ServerOptions;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a server on a free loopback port, over an empty folder. */
@Timeout(300)
abstract class PostgresTestBase {
  static final String ENDLESS =
      "SELECT count(*) FROM generate_series(1, 999999) a, generate_series(1, 999999) b WHERE a + b < 0";

  @TempDir Path home;
  final ServerOptions options = new ServerOptions();
  final List<String> log = new CopyOnWriteArrayList<>();
  ServedWorkspace workspace;
  private PostgresServer server;

  @BeforeEach
  void prepare() throws IOException {
    Path served = Files.createDirectory(home.resolve("served"));
    options.settings =
        SessionSettings.defaults()
            .with(Map.of("directory", served.toString(), "tempDirectory", home.toString()));
    options.stopTimeout = Duration.ofMillis(500);
    options.queryLog = log::add;
  }

  @AfterEach
  void stop() {
    if (server != null) {
      server.close();
      workspace.close();
    }
  }

  /** Returns the server, which starts with the options as they are at the first call. */
  PostgresServer server() {
    if (server == null) {
      workspace = new ServedWorkspace(options);
      server = PostgresServer.start(workspace);
    }
    return server;
  }

  Connection connect() throws SQLException {
    return connect("user=ann");
  }

  Connection connect(String properties) throws SQLException {
    return DriverManager.getConnection("jdbc:" + server().url() + "?" + properties);
  }

  RawClient raw() throws IOException {
    return new RawClient(server().address());
  }

  static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  static List<String> query(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return rows(statement.executeQuery(sql));
    }
  }

  /** Returns each row as some of its cells, by default all, with spaces between them. */
  static List<String> rows(ResultSet results, String... labels) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (results) {
      while (results.next()) {
        List<String> cells = new ArrayList<>();
        for (int i = 0;
            i < (labels.length == 0 ? results.getMetaData().getColumnCount() : labels.length);
            i++) {
          cells.add(labels.length == 0 ? results.getString(i + 1) : results.getString(labels[i]));
        }
        rows.add(String.join(" ", cells));
      }
    }
    return rows;
  }

  void awaitHealth(String text) throws InterruptedException {
    while (!workspace.health().contains(text)) {
      Thread.sleep(5);
    }
  }

  static SQLException assertFails(String state, String message, Executable call) {
    SQLException failure = assertThrows(SQLException.class, call);
    assertThat(failure.getMessage(), containsString(message));
    assertEquals(state, failure.getSQLState());
    return failure;
  }
}
