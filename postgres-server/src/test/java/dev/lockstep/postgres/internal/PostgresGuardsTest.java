package dev.lockstep.postgres.internal;

import static dev.lockstep.postgres.internal.RawClient.bind;
import static dev.lockstep.postgres.internal.RawClient.message;
import static dev.lockstep.postgres.internal.RawClient.parse;
import static dev.lockstep.postgres.internal.RawClient.startup;
import static dev.lockstep.postgres.internal.RawClient.sync;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lockstep.session.internal.serving.PasswordFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Checks who may connect, what a client may reach, and that work nobody waits for ends. */
class PostgresGuardsTest extends PostgresTestBase {
  private static final int CANCEL_REQUEST = 80_877_102;
  private static final int TLS_REQUEST = 80_877_103;
  private static final String LONG_RESULT = "SELECT * FROM generate_series(1, 9000000000)";

  @Test
  void listensOnLoopbackUnlessToldOtherwise() {
    assertEquals("127.0.0.1", server().address().getAddress().getHostAddress());
  }

  @Test
  void onlyTheUsersOfThePasswordFileGetIn() throws Exception {
    options.passwordFile =
        Files.writeString(home.resolve("users"), PasswordFile.line("ann", "pä ss") + "\nbob:b\n");
    try (Connection ann = connect("user=ann&password=p%C3%A4+ss");
        Connection bob = connect("user=bob&password=b")) {
      assertThat(query(ann, "SELECT current_user"), contains("ann"));
      assertThat(query(bob, "SELECT current_user"), contains("bob"));
    }
    assertThat(log, hasItem(containsString("\"user\":\"bob\"")));
    assertFails("28P01", "unknown, or the password is wrong", () -> connect("user=ann&password=b"));
    assertFails("28P01", "unknown, or the password is wrong", () -> connect("user=cy&password=b"));
    try (RawClient hasty = raw()) {
      assertThat(
          hasty.exchange(startup(), message('Q', "SELECT 1")),
          contains(is("R"), startsWith("E 08P01")));
    }
  }

  @Test
  void withAKeyStoreOnlyTlsIsServed() throws Exception {
    Path store = home.resolve("store.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    List<String> command = new ArrayList<>(List.of(keytool, "-keystore", store.toString()));
    command.addAll(
        List.of(
            "-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -storepass secret"
                .split(" ")));
    assertEquals(0, new ProcessBuilder(command).start().waitFor());
    byte[] certificate =
        KeyStore.getInstance(store.toFile(), "secret".toCharArray())
            .getCertificate("mykey")
            .getEncoded();
    options.keyStore = store;
    options.keyStorePassword = "secret";
    options.passwordFile = Files.writeString(home.resolve("users"), "ann:a");
    String login =
        "user=ann&password=a&sslrootcert=" + Files.write(home.resolve("root.der"), certificate);
    try (Connection secure = connect(login + "&sslmode=verify-full");
        Statement statement = secure.createStatement()) {
      assertEquals(100_000, query(secure, "SELECT * FROM generate_series(1, 100000)").size());
      statement.setQueryTimeout(1);
      assertFails("57014", "cancelled", () -> statement.execute(ENDLESS));
    }
    assertFails("28000", "only TLS", () -> connect(login + "&sslmode=disable"));
    try (RawClient spliced = raw()) {
      assertThat(
          spliced.exchange(message(0, TLS_REQUEST), startup()),
          contains(containsString("in the clear")));
    }
  }

  @Test
  void sqlReachesOnlyTheServedFolderAndAReadOnlyServerOnlyQueries() throws Exception {
    options.readOnly = true;
    Files.writeString(home.resolve("secret.csv"), "word\nhidden\n");
    Files.writeString(home.resolve("served/open.csv"), "word\nshown\n");
    try (Connection connection = connect()) {
      assertThat(query(connection, "SELECT * FROM open"), contains("shown"));
      assertFails(
          "42501", "outside", () -> query(connection, "SELECT * FROM read_csv('../secret.csv')"));
      assertFails(
          "42501", "outside", () -> execute(connection, "COPY (FROM '../secret.csv') TO STDOUT"));
      assertFails("42501", "write files", () -> execute(connection, "COPY open TO 'out.csv'"));
      assertFails("25006", "read-only", () -> execute(connection, "CREATE TABLE t (i INT)"));
      assertFails("25006", "read-only", () -> execute(connection, "COPY open FROM STDIN"));
    }
    assertFails(
        "42704",
        "no parameter 'fileAccess'",
        () -> connect("user=ann&options=-c%20fileAccess=all"));
  }

  @Test
  void connectionsStatementsAndMessagesAreLimited() throws Exception {
    options.maxConnections = 1;
    options.maxStatementsPerConnection = 1;
    options.maxRequestBytes = 1000;
    try (RawClient only = raw().logIn()) {
      assertFails("53300", "limit of 1 connections", this::connect);
      assertThat(
          only.query("SELECT '" + "x".repeat(500_000) + "'"),
          contains(containsString("limit of 1000 bytes"), is("Z I")));
      assertThat(
          only.exchange(parse("q", "SELECT 1"), bind("a", "q"), bind("b", "q"), sync()),
          hasItem(containsString("limit of 1 open statements")));
      assertThat(
          only.exchange(parse("b", ""), parse("c", ""), parse("d", ""), parse("e", ""), sync()),
          hasItem(containsString("limit of 4 prepared statements")));
      assertThat(only.query("DEALLOCATE ALL"), hasItem("C DEALLOCATE ALL"));
      String large = "SELECT 1" + " ".repeat(900);
      assertThat(
          only.exchange(parse("a", large), parse("b", large), parse("c", large), sync()),
          hasItem(containsString("would exceed 2000 bytes")));
    }
    awaitHealth("\"connections\":0");
    connect().close();
  }

  @Test
  void aSocketThatDoesNotLogInIsClosed() throws Exception {
    options.loginTimeout = Duration.ofMillis(100);
    try (RawClient silent = raw()) {
      assertThat(silent.exchange(), empty());
    }
  }

  @Test
  void aWebPageIsTurnedAway() throws Exception {
    try (RawClient browser = raw()) {
      assertThat(
          browser.exchange("POST / HTTP/1.1\r\n".getBytes(UTF_8)), contains(startsWith("E 08P01")));
    }
  }

  @Test
  void onlyTheRightKeyCancelsAndThenEvenAWriterOrOneThatWaits() throws Exception {
    options.maxConnections = 2;
    try (RawClient writer = raw().logIn();
        RawClient waiter = raw().logIn()) {
      writer.query("CREATE TABLE t (i BIGINT)");
      writer.send(message('Q', "INSERT INTO t " + ENDLESS));
      awaitHealth("\"waiting\":0");
      waiter.send(message('Q', "INSERT INTO t VALUES (1)"));
      awaitHealth("\"waiting\":1");
      cancel(writer.processId, writer.secret + 1);
      cancel(waiter.processId, waiter.secret);
      assertThat(waiter.exchange(), contains(startsWith("E 57014"), is("Z I")));
      assertThat(workspace.health(), containsString("\"waiting\":0"));
      cancel(writer.processId, writer.secret);
      assertThat(writer.exchange(), contains(startsWith("E 57014"), is("Z I")));
      assertThat(writer.query("SELECT count(*) FROM t"), hasItem("D 0"));
    }
  }

  private void cancel(int processId, int secret) throws IOException {
    try (RawClient other = raw()) {
      assertThat(other.exchange(message(0, CANCEL_REQUEST, processId, secret)), empty());
    }
  }

  @Test
  void aClientThatStopsReadingHoldsItsQueryBackUntilTheTimeLimit() throws Exception {
    options.queryTimeout = Duration.ofMillis(1500);
    try (RawClient stalled = raw().logIn()) {
      stalled.query("SET statement_timeout = '1h'");
      log.clear();
      stalled.send(message('Q', LONG_RESULT));
      while (log.isEmpty()) {
        Thread.sleep(5);
      }
      List<String> answers = stalled.exchange();
      assertThat(answers.get(answers.size() - 2), containsString("time limit of 1500 ms"));
      assertThat("No more than the sockets' buffers hold", answers.size(), lessThan(4_000_000));
      assertThat(
          stalled.query("SET statement_timeout = 50; " + ENDLESS),
          hasItem(containsString("time limit of 50 ms")));
    }
  }

  @Test
  void aQueryStopsWhenItsClientHangsUp() throws Exception {
    for (String sql : List.of(ENDLESS, LONG_RESULT)) {
      try (RawClient leaving = raw().logIn()) {
        leaving.send(message('Q', sql));
        awaitHealth("\"queries\":1");
      }
      awaitHealth("\"connections\":0,\"queries\":0");
    }
  }

  @Test
  void stoppingTellsEveryClient() throws Exception {
    try (RawClient idle = raw().logIn();
        RawClient busy = raw().logIn()) {
      busy.send(message('Q', ENDLESS));
      awaitHealth("\"queries\":1");
      server().close();
      assertThat(idle.exchange(), contains("E 57P01 The server is stopping"));
      assertThat(busy.exchange(), hasItem(startsWith("E 57014")));
    }
  }
}
