package dev.lockstep.server.internal.http;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.session.internal.serving.ServedWorkspace;
import dev.lockstep.session.internal.serving.ServerOptions;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a server on a free loopback port, over a folder with a table {@code n}. */
@Timeout(20)
abstract class ServerTestBase {
  static final String ENDLESS =
      "SELECT count(*) FROM n a, n b, n c, n d, n e WHERE a.i + b.i + c.i + d.i < -e.i";

  @TempDir Path home;
  Path served;
  final ServerOptions options = new ServerOptions();
  final List<String> log = new CopyOnWriteArrayList<>();
  private ServedWorkspace workspace;
  private AvaticaServer server;

  @BeforeEach
  void prepare() throws IOException {
    served = Files.createDirectory(home.resolve("served"));
    Files.writeString(
        served.resolve("n.csv"),
        IntStream.range(0, 300).mapToObj(i -> i + "\n").collect(Collectors.joining("", "i\n", "")));
    options.settings = SessionSettings.defaults().with(Map.of("directory", served.toString()));
    options.port = 0;
    options.stopTimeout = Duration.ofMillis(500);
    options.queryLog = log::add;
  }

  @AfterEach
  void stop() {
    if (server != null) {
      server.close();
    }
    if (workspace != null) {
      workspace.close();
    }
  }

  /** Returns the server, which starts with the options as they are at the first call. */
  AvaticaServer server() {
    if (server == null) {
      if (workspace != null) {
        workspace.close();
      }
      workspace = new ServedWorkspace(options);
      server = AvaticaServer.start(workspace);
    }
    return server;
  }

  ServedWorkspace workspace() {
    server();
    return workspace;
  }

  Connection connect() throws SQLException {
    return connect("serialization=protobuf");
  }

  Connection connect(String properties) throws SQLException {
    return DriverManager.getConnection(
        "jdbc:avatica:remote:url=" + server().url() + ";" + properties);
  }

  /** Returns the rows of a query, each as its cells with spaces between them. */
  static List<String> query(Connection connection, String sql) throws SQLException {
    ResultSet results = connection.createStatement().executeQuery(sql);
    results.getStatement().closeOnCompletion();
    return rows(results);
  }

  static List<String> rows(ResultSet results) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (results) {
      while (results.next()) {
        List<String> cells = new ArrayList<>();
        for (int column = 1; column <= results.getMetaData().getColumnCount(); column++) {
          cells.add(results.getString(column));
        }
        rows.add(String.join(" ", cells));
      }
    }
    return rows;
  }

  /** Sends a request, and returns the socket from which its answer can be read. */
  Socket send(String head, String body) throws IOException {
    Socket socket = new Socket(server().address().getAddress(), server().address().getPort());
    String request =
        head
            + (head.contains("Host:") ? "" : "\nHost: 127.0.0.1")
            + "\nConnection: close\nContent-Length: "
            + body.length()
            + "\n\n";
    socket
        .getOutputStream()
        .write((request.replace("\n", "\r\n") + body).getBytes(StandardCharsets.UTF_8));
    return socket;
  }

  String http(String head, String body) throws IOException {
    try (Socket socket = send(head, body)) {
      return answer(socket);
    }
  }

  static String answer(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }

  String post(String json) throws IOException {
    return http("POST / HTTP/1.1", json);
  }

  /** Opens the connection {@code c} over JSON, and returns a request that runs SQL on it. */
  String jsonQuery(String sql) throws IOException {
    post("{'request': 'openConnection', 'connectionId': 'c'}");
    post("{'request': 'createStatement', 'connectionId': 'c'}");
    return "{'request': 'prepareAndExecute', 'connectionId': 'c', 'statementId': 1, 'sql': '"
        + sql
        + "'}";
  }

  void awaitHealth(String text) throws Exception {
    await(() -> http("GET /health HTTP/1.1", "").contains(text));
  }

  static void await(Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      Thread.sleep(10);
    }
  }

  /** The stock client throws unchecked exceptions from some calls, and hides causes in others. */
  static void assertRefused(String message, Executable call) {
    Exception failure = assertThrows(Exception.class, call);
    assertThat(failure.toString(), containsString(message));
  }
}
