package dev.lockstep.server.internal.http;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lockstep.session.internal.serving.PasswordFile;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.avatica.AvaticaConnection;
import org.apache.calcite.avatica.AvaticaStatement;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.remote.Service;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks who may connect, and what a client may reach. */
class GuardsTest extends ServerTestBase {
  private static final String OPEN = "{'request': 'openConnection', 'connectionId': 'c'}";
  private static final AtomicBoolean CANARY_LOADED = new AtomicBoolean();

  /** Tells whether the server has initialized a class that a request named. */
  static final class Canary {
    static {
      CANARY_LOADED.set(true);
    }
  }

  @Test
  void listensOnLoopbackUnlessToldOtherwise() {
    assertEquals("127.0.0.1", server().address().getAddress().getHostAddress());
  }

  @Test
  void anyOtherAddressNeedsAPasswordFile() {
    // Opening the tables binds no socket.
    options.host = "0.0.0.0";
    assertRefused("needs --password-file", () -> new ServedWorkspace(options));
  }

  @Test
  void onlyTheUsersOfThePasswordFileGetIn() throws Exception {
    options.passwordFile = Files.writeString(home.resolve("users"), "# staff\nann:pä:ss\nbob:b\n");
    String login = "serialization=protobuf;authentication=BASIC;avatica_user=";
    try (Connection ann = connect(login + "ann;avatica_password=pä:ss")) {
      assertEquals(List.of("1"), query(ann, "VALUES 1"));
      assertThat(log.get(0), containsString("\"user\":\"ann\""));
      String id = ann.unwrap(AvaticaConnection.class).id;
      assertThat(
          http(
              "POST / HTTP/1.1\nAuthorization: Basic Ym9iOmI=",
              "{'request': 'createStatement', 'connectionId': '" + id + "'}"),
          containsString("does not know this connection"));
    }
    assertRefused("401", () -> connect(login + "ann;avatica_password=b"));
    assertRefused("401", this::connect);
    assertThat(http("GET /health HTTP/1.1", ""), containsString("\"status\":\"ok\""));
  }

  @Test
  void thePasswordFileMayHoldHashes() throws Exception {
    String line = PasswordFile.line("ann", "pä:ss");
    assertThat(line, not(containsString("pä:ss")));
    options.passwordFile = Files.writeString(home.resolve("users"), line);
    String login = "serialization=protobuf;authentication=BASIC;avatica_user=ann;avatica_password=";
    try (Connection ann = connect(login + "pä:ss")) {
      assertEquals(List.of("1"), query(ann, "VALUES 1"));
    }
    assertRefused("401", () -> connect(login + "pass"));
    assertRefused("401", () -> connect(login + "'" + line.substring("ann:".length()) + "'"));
  }

  @Test
  void aMalformedPasswordFileStopsTheStart() throws Exception {
    options.passwordFile = Files.writeString(home.resolve("users"), "ann:a\nbob:\n");
    assertRefused("line 2: expected user:password", this::server);
    Files.writeString(options.passwordFile, "");
    assertRefused("has no line", this::server);
    Files.writeString(options.passwordFile, "ann:SCRAM-SHA-256$4096:c2FsdA==$YQ==:Yg==");
    assertRefused("line 1: the hash is damaged", this::server);
  }

  @Test
  void servesTls() throws Exception {
    Path store = home.resolve("store.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    Process making =
        new ProcessBuilder(
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-ext",
                "san=ip:127.0.0.1",
                "-storepass",
                "secret",
                "-keystore",
                store.toString())
            .start();
    assertEquals(0, making.waitFor());
    options.keyStore = store;
    assertRefused("password was incorrect", this::server);
    options.keyStorePassword = "secret";
    assertThat(server().url(), startsWith("https://"));
    try (Connection secure =
        connect("serialization=protobuf;truststore=" + store + ";truststore_password=secret")) {
      assertEquals(List.of("300"), query(secure, "SELECT count(*) FROM n"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Origin: http://page.test",
        "Origin: null",
        "Sec-Fetch-Site: cross-site",
        "Content-Type: text/plain",
        "Host: page.test"
      })
  void aWebPageCannotPost(String header) throws Exception {
    assertThat(http("POST / HTTP/1.1\n" + header, OPEN), startsWith("HTTP/1.1 403"));
    assertThat(http("OPTIONS / HTTP/1.1\n" + header, ""), not(containsString("Access-Control")));
    assertThat(post(OPEN), startsWith("HTTP/1.1 200"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model",
        "directory",
        "memoryLimit",
        "fileAccess",
        "schemaFactory",
        "parserFactory"
      })
  void clientsSetNoOtherProperty(String name) {
    String url = "jdbc:avatica:remote:url=" + server().url();
    Properties properties = new Properties();
    properties.put(name, "x");
    assertRefused("but not '" + name + "'", () -> DriverManager.getConnection(url, properties));
    assertRefused(
        "but not '" + name + "'", () -> DriverManager.getConnection(url + "?" + name + "=x"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"protobuf", "json"})
  void aSignatureLoadsNoClass(String serialization) throws SQLException {
    try (Connection connection = connect("serialization=" + serialization)) {
      AvaticaConnection remote = connection.unwrap(AvaticaConnection.class);
      int id = connection.prepareStatement("VALUES 1").unwrap(AvaticaStatement.class).getId();
      Meta.Signature signature =
          Meta.Signature.create(
              List.of(),
              "",
              List.of(),
              Meta.CursorFactory.record(Canary.class, List.of(), List.of()),
              Meta.StatementType.SELECT);
      Service.ExecuteRequest request =
          new Service.ExecuteRequest(
              new Meta.StatementHandle(remote.id, id, signature), List.of(), 0);
      assertEquals(1, remote.getService().apply(request).results.size());
      assertFalse(CANARY_LOADED.get());
    }
  }

  @Test
  void sqlReachesNoFileOutsideTheDirectory() throws Exception {
    Path secret = Files.writeString(home.resolve("secret.csv"), "word\nhidden\n");
    Files.createSymbolicLink(served.resolve("link.csv"), secret);
    Files.createSymbolicLink(served.resolve("up"), home);
    options.allowCopy = true;
    try (Connection connection = connect()) {
      assertEquals(List.of("300"), query(connection, "SELECT count(*) FROM read_csv('n.csv')"));
      for (String path :
          List.of(secret.toString(), "../secret.csv", "link.csv", "up/secret.csv", "../*.csv")) {
        assertRefused("outside", () -> query(connection, "SELECT * FROM read_csv('" + path + "')"));
      }
      assertRefused("link", () -> query(connection, "SELECT * FROM link"));
      assertRefused("up", () -> query(connection, "SELECT * FROM up"));
      assertEquals(List.of("300"), query(connection, "SELECT count(*) FROM read_csv('n*.csv')"));
      assertRefused("", () -> query(connection, "SELECT * FROM read_csv('l*.csv')"));
      for (String path : List.of("../out.csv", "up/out.csv", "link.csv")) {
        assertRefused(
            "outside",
            () -> connection.createStatement().execute("COPY (VALUES 1) TO '" + path + "'"));
      }
      connection.createStatement().execute("COPY (VALUES 1) TO 'out.csv'");
    }
    assertTrue(Files.exists(served.resolve("out.csv")));
    assertFalse(Files.exists(home.resolve("out.csv")));
  }

  @Test
  void writingFilesMustBeAllowed() throws SQLException {
    try (Connection connection = connect()) {
      assertRefused(
          "write files",
          () -> connection.createStatement().execute("COPY (VALUES 1) TO 'out.csv'"));
    }
    assertFalse(Files.exists(served.resolve("out.csv")));
  }

  @Test
  void aReadOnlyServerRunsOnlyQueries() throws SQLException {
    options.readOnly = true;
    options.allowCopy = true;
    try (Connection connection = connect()) {
      assertEquals(List.of("300"), query(connection, "SELECT count(*) FROM n"));
      for (String sql :
          List.of("CREATE TABLE t (i INT)", "CREATE VIEW v AS VALUES 1", "CREATE DATABASE d")) {
        assertRefused("read-only", () -> connection.createStatement().execute(sql));
      }
      assertRefused("", () -> connection.createStatement().execute("COPY (VALUES 1) TO 'out.csv'"));
    }
    assertFalse(Files.exists(served.resolve("out.csv")));
  }
}
