package dev.lockstep.server.internal.http;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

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
      assertThat(
          new String(waiting.getInputStream().readAllBytes(), StandardCharsets.UTF_8),
          containsString("The statement was closed"));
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
  void stoppingAnswersTheRequestsThatItCancels() throws Exception {
    try (Socket waiting = send("POST / HTTP/1.1", jsonQuery(ENDLESS))) {
      awaitHealth("\"queries\":1");
      server().close();
      assertThat(
          new String(waiting.getInputStream().readAllBytes(), StandardCharsets.UTF_8),
          containsString("57014"));
    }
  }
}
