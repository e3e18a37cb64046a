package dev.lockstep.server.internal.http;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.jdbc.internal.driver.LockstepConnection;
import java.net.Socket;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks that each limit is refused clearly, and that work nobody waits for ends. */
class LimitsTest extends ServerTestBase {
  private static final String LONG_RESULT = "SELECT a.i FROM n a, n b, n c";

  @Test
  void aQueryHasATimeLimitEvenWhenNobodyFetches() throws Exception {
    options.queryTimeout = Duration.ofMillis(300);
    try (Connection connection = connect()) {
      assertRefused("time limit of 300 ms", () -> query(connection, ENDLESS));
      post(jsonQuery(LONG_RESULT));
      awaitHealth("\"queries\":0");
      assertThat(
          post("{'request': 'fetch', 'connectionId': 'c', 'statementId': 1}"),
          containsString("time limit"));
    }
  }

  @Test
  void aQueryHasAMemoryLimit() throws SQLException {
    options.settings = options.settings.with(Map.of("memoryLimit", "1KB"));
    try (Connection connection = connect()) {
      assertRefused(
          "memory limit",
          () -> query(connection, "SELECT percentile(a.i + b.i + c.i, 50) FROM n a, n b, n c"));
    }
  }

  @Test
  void connectionsAndStatementsAreCounted() throws SQLException {
    options.maxConnections = 1;
    options.maxStatementsPerConnection = 1;
    try (Connection only = connect()) {
      assertRefused("limit of 1 connections", this::connect);
      Statement statement = only.createStatement();
      assertRefused("limit of 1 open statements", only::createStatement);
      statement.close();
      assertEquals(List.of("1"), query(only, "VALUES 1"));
    }
    connect().close();
  }

  @Test
  void aLargeRequestIsRefusedAndTheConnectionLivesOn() throws SQLException {
    options.maxRequestBytes = 1000;
    try (Connection connection = connect()) {
      assertRefused(
          "limit of 1000 bytes", () -> query(connection, "VALUES '" + "x".repeat(500_000) + "'"));
      assertEquals(List.of("1"), query(connection, "VALUES 1"));
    }
  }

  @Test
  void closingAStatementStopsItsQuery() throws Exception {
    try (Socket waiting = send("POST / HTTP/1.1", jsonQuery(ENDLESS))) {
      awaitHealth("\"queries\":1");
      post("{'request': 'closeStatement', 'connectionId': 'c', 'statementId': 1}");
      assertThat(answer(waiting), containsString("The statement was closed"));
    }
  }

  @Test
  void aQueryStopsWhenItsClientHangsUp() throws Exception {
    Socket waiting = send("POST / HTTP/1.1", jsonQuery(ENDLESS));
    awaitHealth("\"queries\":1");
    waiting.close();
    await(() -> !log.isEmpty());
    assertThat(log, hasItem(containsString("The query was cancelled")));
  }

  @Test
  void anAbsentClientLosesItsResultAndThenItsPlace() throws Exception {
    options.absenceLimit = Duration.ofMillis(300);
    options.maxConnections = 2;
    try (Connection pooled = connect()) {
      post(jsonQuery(LONG_RESULT));
      awaitHealth("\"queries\":0");
      assertThat(log, hasItem(containsString("no socket open")));
      connect().close();
      assertThat(
          post("{'request': 'createStatement', 'connectionId': 'c'}"),
          containsString("does not know this connection"));
      assertEquals(List.of("1"), query(pooled, "VALUES 1"));
    }
  }

  @Test
  void anAbsentClientAlsoMakesRoomForOneOfAnotherPort() throws Exception {
    options.absenceLimit = Duration.ofMillis(300);
    options.maxConnections = 1;
    post(jsonQuery(LONG_RESULT));
    awaitHealth("\"queries\":0");
    workspace().enter();
    assertThat(
        post("{'request': 'createStatement', 'connectionId': 'c'}"),
        containsString("does not know this connection"));
  }

  @Test
  void stoppingAnswersTheRequestsThatItCancels() throws Exception {
    try (Socket waiting = send("POST / HTTP/1.1", jsonQuery(ENDLESS))) {
      awaitHealth("\"queries\":1");
      server().close();
      assertThat(answer(waiting), containsString("57014"));
    }
  }

  @Test
  void aStatementThatHoldsTheWritersLockCanBeStoppedAsCanThoseThatWait() throws Exception {
    try (Connection connection = connect()) {
      connection.createStatement().execute("CREATE TABLE t (c BIGINT)");
      String insert = jsonQuery("INSERT INTO t " + ENDLESS);
      post("{'request': 'createStatement', 'connectionId': 'c'}");
      String second =
          "{'request': 'prepareAndExecute', 'connectionId': 'c', 'statementId': 2,"
              + " 'sql': 'INSERT INTO t VALUES (1)'}";
      try (Socket holding = send("POST / HTTP/1.1", insert)) {
        awaitHealth("\"waiting\":0");
        try (Socket waiting = send("POST / HTTP/1.1", second)) {
          awaitHealth("\"waiting\":1");
          awaitHealth("\"queries\":2");
          assertEquals(List.of("0"), query(connection, "SELECT count(*) FROM t"));
          post("{'request': 'closeStatement', 'connectionId': 'c', 'statementId': 2}");
          assertThat(answer(waiting), containsString("The statement was closed"));
        }
        awaitHealth("\"waiting\":0");
        post("{'request': 'closeStatement', 'connectionId': 'c', 'statementId': 1}");
        assertThat(answer(holding), containsString("The statement was closed"));
      }
      awaitHealth("\"queries\":0}");
      connection.createStatement().execute("INSERT INTO t VALUES (2)");
      assertEquals(List.of("2"), query(connection, "SELECT c FROM t"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "INSERT INTO t %s",
        "INSERT INTO t VALUES ((%s))",
        "CREATE OR REPLACE TABLE t AS %s",
        "UPDATE t SET c = (%s)",
        "DELETE FROM t WHERE c > (%s)"
      })
  void aWriterThatRunsOutOfTimeChangesNothing(String statement) throws Exception {
    options.queryTimeout = Duration.ofMillis(300);
    workspace()
        .connect(Map.of())
        .prepare("CREATE TABLE t AS SELECT 7 AS c")
        .execute(List.of(), new Cancellation(Duration.ZERO));
    try (Connection connection = connect()) {
      assertRefused(
          "time limit", () -> connection.createStatement().execute(statement.formatted(ENDLESS)));
    }
    awaitHealth("\"queries\":0}");
    try (Connection local = new LockstepConnection("", workspace().connect(Map.of()))) {
      assertEquals(List.of("7"), query(local, "SELECT c FROM t"));
    }
  }

  @Test
  void noRefusalIsAWebPage() throws Exception {
    String deep = "{'request': 'fetch', 'x': " + "[".repeat(50_000) + "]".repeat(50_000) + "}";
    for (String answer :
        List.of(
            http("GET /%2F..%2F% HTTP/1.1\nAccept: text/html", ""),
            http("GET / HTTP/1.1\nAccept: text/html\nX: " + "x".repeat(9_000), ""),
            http("NONSENSE", ""),
            http("POST / HTTP/1.1\nAccept: text/html", deep),
            http("POST / HTTP/1.1\nAccept: text/html", ""))) {
      assertThat(answer, matchesPattern("(?s)HTTP/1.1 [45].*(text/plain|application/json).*"));
      assertThat(answer, not(containsString("html")));
    }
  }
}
