package dev.lockstep.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lockstep.server.internal.meta.RequestRules;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.avatica.remote.ProtobufTranslationImpl;
import org.apache.calcite.avatica.remote.Service;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Queries Lockstep through Apache's own server, which runs in another JVM on 127.0.0.1. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ApacheServerIT {
  @TempDir static Path home;
  private static Process server;
  private static String url;

  @BeforeAll
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  static void start() throws IOException {
    Path data = Files.createDirectory(home.resolve("data"));
    Files.writeString(data.resolve("trades.csv"), "ts,size\n2024-01-02 09:30:02,5\n");
    Files.writeString(
        data.resolve("quotes.csv"), "ts,bid\n2024-01-02 09:30:01,7\n2024-01-02 09:30:03,8\n");
    Files.writeString(home.resolve("secret.csv"), "word\nhidden\n");
    String classPath =
        Stream.concat(
                Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                    .filter(entry -> !new File(entry).getName().startsWith("jetty-")),
                Stream.of("target/jetty-9/*"))
            .collect(Collectors.joining(File.pathSeparator));
    Path errors = home.resolve("errors.txt");
    server =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                "src/test/resources/ApacheServer.java",
                "jdbc:lockstep:directory=" + data + ";timeZone=UTC",
                "maxRequestMb=1",
                "maxConnections=2",
                "queryLog=" + home.resolve("log"))
            .redirectError(errors.toFile())
            .start();
    url = server.inputReader(UTF_8).readLine();
    assertNotNull(url, Files.readString(errors));
  }

  @AfterAll
  static void stop() {
    server.destroyForcibly();
  }

  private static Connection connect(String query) throws SQLException {
    return DriverManager.getConnection(
        "jdbc:avatica:remote:url=" + url + query + ";serialization=protobuf");
  }

  private static void assertRefused(String message, Executable call) {
    assertThat(assertThrows(Exception.class, call).toString(), containsString(message));
  }

  @Test
  void clientsShareTablesAndAreLogged() throws Exception {
    try (Connection first = connect("");
        Connection second = connect("?dialect=questdb")) {
      first.createStatement().execute("CREATE TABLE copied AS SELECT * FROM quotes");
      ResultSet rows =
          second.createStatement().executeQuery("SELECT bid FROM trades ASOF JOIN copied");
      assertTrue(rows.next());
      assertEquals(7, rows.getInt(1));
      assertFalse(rows.next());
      assertRefused("limit of 2 connections", () -> connect(""));
    }
    assertThat(Files.readString(home.resolve("log")), containsString("\"client\":\"127.0.0.1\""));
  }

  @Test
  void sqlReachesOnlyTheDirectoryAndWritesNoFile() throws Exception {
    try (Connection connection = connect("")) {
      Statement statement = connection.createStatement();
      assertTrue(statement.executeQuery("SELECT * FROM read_csv('trades.csv')").next());
      assertRefused("outside", () -> statement.execute("SELECT * FROM read_csv('../secret.csv')"));
      assertRefused("write files", () -> statement.execute("COPY (VALUES 1) TO 'out.csv'"));
      assertRefused("limit of", () -> statement.execute("VALUES '" + "x".repeat(1 << 20) + "'"));
    }
    assertRefused("but not 'fileAccess'", () -> connect("?fileAccess=all"));
  }

  @Test
  void aWebPageCannotPost() throws Exception {
    byte[] open =
        new ProtobufTranslationImpl()
            .serializeRequest(new Service.OpenConnectionRequest("page", Map.of()));
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url))
            .header("Origin", "http://page.test")
            .POST(HttpRequest.BodyPublishers.ofByteArray(open))
            .build();
    assertThat(
        HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body(),
        containsString(RequestRules.NO_WEB_PAGES));
  }
}
