package dev.lockstep.jdbc.internal.driver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs statements, and stops them. */
@Timeout(60)
class StatementTest extends DriverTestBase {
  private static final String ENDLESS =
      "SELECT count(*) FROM n a, n b, n c, n d, n e, n f WHERE a.i + b.i + c.i + d.i + e.i < -f.i";

  private void createNumbers() throws SQLException {
    statement.execute("CREATE TABLE n (i INT)");
    statement.execute(
        IntStream.range(0, 200)
            .mapToObj(i -> "(" + i + ")")
            .collect(Collectors.joining(",", "INSERT INTO n VALUES ", "")));
  }

  @Test
  void givesRowsOrACount() throws SQLException {
    assertEquals(0, statement.executeUpdate("CREATE TABLE t (i INT)"));
    assertFalse(statement.execute("INSERT INTO t VALUES (1), (2)"));
    assertEquals(2, statement.getUpdateCount());
    assertNull(statement.getResultSet());
    assertTrue(statement.execute("SELECT * FROM t;"));
    assertEquals(-1, statement.getUpdateCount());
    ResultSet results = statement.getResultSet();
    assertFalse(statement.getMoreResults());
    assertTrue(results.isClosed());
  }

  @Test
  void theWrongKindOfCallChangesNothing() throws SQLException {
    statement.execute("CREATE TABLE t (i INT)");
    assertFails("HY010", "no rows", () -> statement.executeQuery("INSERT INTO t VALUES (1)"));
    assertFails("HY010", "gives rows", () -> statement.executeUpdate("SELECT * FROM t"));
    assertFails(
        "07001", "PreparedStatement", () -> statement.execute("SELECT * FROM t WHERE i = ?"));
    assertEquals(0, firstRow("SELECT count(*) FROM t").getInt(1));
  }

  @Test
  void failuresHaveAStateAndAPosition() {
    assertInstanceOf(
        SQLSyntaxErrorException.class,
        assertFails(
            "42000", "Line 2, column 6", () -> statement.execute("SELECT *\nFROM nowhere")));
    assertFails(
        "22000",
        "'x'",
        () -> statement.execute("SELECT CAST(v AS INT) FROM (VALUES 'x', 'y') AS t (v)"));
    assertFails("22000", "dialect", () -> DriverManager.getConnection("jdbc:lockstep:dialect=x"));
    assertFails("08001", "must look like", () -> DriverManager.getConnection("jdbc:lockstep:data"));
  }

  @Test
  void theUrlOverridesTheProperties() throws SQLException {
    Properties properties = new Properties();
    properties.put("timeZone", "Asia/Tokyo");
    properties.put("dialect", "tdengine");
    try (Connection other =
        DriverManager.getConnection("jdbc:lockstep:timezone=+01:00", properties)) {
      ResultSet results = other.createStatement().executeQuery("SELECT CAST(0 AS TIMESTAMP) AS t");
      assertEquals(List.of("1970-01-01 01:00:00.000"), rows(results, "t"));
    }
  }

  @Test
  void aBatchStopsAtItsFirstFailure() throws SQLException {
    statement.addBatch("CREATE TABLE t (i INT)");
    statement.addBatch("INSERT INTO t VALUES (1), (2)");
    statement.addBatch("INSERT INTO nowhere VALUES (3)");
    statement.addBatch("INSERT INTO t VALUES (4)");
    BatchUpdateException failure =
        assertThrows(BatchUpdateException.class, statement::executeBatch);
    assertArrayEquals(new int[] {0, 2}, failure.getUpdateCounts());
    assertArrayEquals(new int[0], statement.executeBatch());
    assertEquals(List.of("1", "2"), rows(statement.executeQuery("SELECT * FROM t"), "i"));
  }

  @Test
  void cancelStopsOnlyTheRunningQuery() throws SQLException {
    createNumbers();
    CompletableFuture<?> query =
        CompletableFuture.runAsync(
            () -> assertFails("57014", "cancelled", () -> statement.executeQuery(ENDLESS)));
    while (!query.isDone()) {
      statement.cancel();
      Thread.yield();
    }
    query.join();
    assertEquals(200, firstRow("SELECT count(*) FROM n").getInt(1));
  }

  @Test
  void aCancelledResultNeverLooksComplete() throws SQLException {
    createNumbers();
    ResultSet results = firstRow("SELECT * FROM n");
    statement.cancel();
    assertFails("57014", "cancelled", () -> rows(results, "i"));
    assertFails("57014", "cancelled", results::next);
  }

  @Test
  void timesOut() throws SQLException {
    createNumbers();
    statement.setQueryTimeout(1);
    assertThrows(SQLTimeoutException.class, () -> statement.executeQuery(ENDLESS));
  }

  @Test
  void closingAConnectionClosesWhatItOpened() throws SQLException {
    ResultSet results = firstRow("VALUES 1, 2, 3");
    connection.close();
    assertTrue(results.isClosed());
    assertTrue(statement.isClosed());
    assertFalse(connection.isValid(0));
    assertFails("08003", "closed", () -> statement.execute("VALUES 1"));
  }

  @Test
  void closesOnCompletionButNotOnRunningAgain() throws SQLException {
    statement.closeOnCompletion();
    statement.executeQuery("VALUES 1");
    statement.executeQuery("VALUES 2").close();
    assertTrue(statement.isClosed());
  }

  @Test
  void rollbackFailsOnlyIfThereIsSomethingToUndo() throws SQLException {
    connection.setAutoCommit(false);
    firstRow("VALUES 1");
    connection.rollback();
    statement.execute("CREATE TABLE t (i INT)");
    assertFails("0A000", "took effect", connection::rollback);
    statement.execute("INSERT INTO t VALUES (1)");
    connection.commit();
    connection.rollback();
  }

  @Test
  void worksInAPool(@TempDir Path directory) throws Exception {
    Files.writeString(directory.resolve("t.csv"), "i\n1\n2\n");
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl("jdbc:lockstep:directory=" + directory);
    config.setMaximumPoolSize(2);
    config.setAutoCommit(false);
    config.setReadOnly(true);
    config.setSchema("main");
    try (HikariDataSource pool = new HikariDataSource(config)) {
      for (int round = 0; round < 5; round++) {
        try (Connection pooled = pool.getConnection()) {
          ResultSet results = pooled.createStatement().executeQuery("SELECT sum(i) AS s FROM t");
          assertEquals(List.of("3"), rows(results, "s"));
        }
      }
    }
  }
}
