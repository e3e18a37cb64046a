package dev.lockstep.server.internal.http;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Uses the server through the stock client. */
class ProtocolTest extends ServerTestBase {
  @ParameterizedTest
  @ValueSource(strings = {"protobuf", "json"})
  void everyTypeTravelsBothWays(String serialization) throws SQLException {
    try (Connection connection = connect("serialization=" + serialization)) {
      connection
          .createStatement()
          .execute(
              "CREATE TABLE t (a BOOLEAN, b TINYINT, c BIGINT, d REAL, e DOUBLE, f DECIMAL(30, 2),"
                  + " g VARCHAR, h VARBINARY, i DATE, j TIME, k TIMESTAMP(9))");
      List<Object> values =
          List.of(
              true,
              (byte) 1,
              Long.MAX_VALUE,
              0.5f,
              0.1,
              new BigDecimal("12345678901234567890.25"),
              "温度",
              new byte[] {65, 66},
              Date.valueOf("2024-01-02"),
              Time.valueOf("03:04:05"),
              Timestamp.valueOf("2024-01-02 03:04:05.678"));
      PreparedStatement insert =
          connection.prepareStatement("INSERT INTO t VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)");
      for (int i = 0; i < values.size(); i++) {
        insert.setObject(i + 1, values.get(i));
      }
      assertEquals(1, insert.executeUpdate());
      insert.addBatch();
      for (int i = 0; i < values.size(); i++) {
        insert.setNull(i + 1, Types.NULL);
      }
      insert.setString(11, "2024-01-03");
      insert.addBatch();
      assertArrayEquals(new int[] {1, 1}, insert.executeBatch());
      String row =
          "true 1 9223372036854775807 0.5 0.1 12345678901234567890.25 温度 AB 2024-01-02"
              + " 03:04:05.000 2024-01-02 03:04:05.678";
      assertEquals(
          List.of(row, row, "null ".repeat(10) + "2024-01-03 00:00:00.000"),
          query(connection, "SELECT * FROM t"));
    }
  }

  @Test
  void textCarriesAllDigits() throws SQLException {
    try (Connection connection = connect()) {
      Statement statement = connection.createStatement();
      statement.addBatch("CREATE TABLE t (ts TIMESTAMP(9))");
      statement.addBatch("INSERT INTO t VALUES ('2024-01-02 00:00:00.123456789')");
      assertArrayEquals(new int[] {0, 1}, statement.executeBatch());
      PreparedStatement query =
          connection.prepareStatement("SELECT ts, CAST(ts AS VARCHAR) FROM t WHERE ts = ?");
      query.setString(1, "2024-01-02 00:00:00.123456789");
      assertEquals(
          List.of("2024-01-02 00:00:00.123 2024-01-02 00:00:00.123456789"),
          rows(query.executeQuery()));
    }
  }

  @Test
  void clientsChooseTheirDialectAndZone() throws SQLException {
    String sql = "SELECT CAST(0 AS TIMESTAMP), \"text\"";
    List<String> expected = List.of("1970-01-01 08:00:00.000 text");
    String url = "jdbc:avatica:remote:serialization=protobuf;url=" + server().url();
    try (Connection inUrl =
        DriverManager.getConnection(url + "?dialect=tdengine&timeZone=+08:00")) {
      assertEquals(expected, query(inUrl, sql));
    }
    Properties properties = new Properties();
    properties.put("dialect", "tdengine");
    properties.put("timezone", "Asia/Shanghai");
    properties.put("user", "");
    try (Connection inProperties = DriverManager.getConnection(url, properties)) {
      assertEquals(expected, query(inProperties, sql));
      ResultSet results = inProperties.createStatement().executeQuery(sql);
      results.next();
      assertEquals(Instant.EPOCH, results.getTimestamp(1).toInstant());
    }
  }

  @Test
  void longResultsArriveWholeWhateverTheFetchSize() throws SQLException {
    try (Connection connection = connect()) {
      Statement statement = connection.createStatement();
      for (int fetchSize : new int[] {0, 100, 7_001}) {
        statement.setFetchSize(fetchSize);
        ResultSet results =
            statement.executeQuery("SELECT a.i * 300 + b.i FROM n a, n b ORDER BY 1");
        int rows = 0;
        while (results.next()) {
          assertEquals(rows++, results.getInt(1));
        }
        assertEquals(90_000, rows);
      }
      statement.setMaxRows(3);
      assertEquals(List.of("0", "1", "2"), rows(statement.executeQuery("SELECT i FROM n")));
    }
  }

  @Test
  void framesAreLargeAndARepeatedFetchSkipsNothing() throws Exception {
    post(jsonQuery("SELECT a.i FROM n a, n b, n c"));
    String fetch =
        "{'request': 'fetch', 'connectionId': 'c', 'statementId': 1, 'offset': 50001,"
            + " 'fetchMaxRowCount': 100}";
    assertThat(post(fetch), containsString("\"done\":false"));
    assertThat(post(fetch), containsString("but the result is at 100002"));
  }

  @Test
  void errorsKeepTheirMessageAndStateButNoStackTrace() throws Exception {
    try (Connection connection = connect()) {
      SQLException failure =
          assertThrows(SQLException.class, () -> query(connection, "SELECT x FROM n"));
      assertThat(failure.getMessage(), containsString("Line 1, column 8"));
      assertEquals("42000", failure.getSQLState());
      assertRefused(
          "Parameter 1 has no value",
          connection.prepareStatement("SELECT i FROM n WHERE i = ?")::executeQuery);
    }
    assertThat(post(jsonQuery("SELECT x FROM n")), not(containsString("dev.lockstep")));
    assertThat(post("hello"), containsString("no Avatica request"));
  }

  @Test
  void toolsCanListTablesAndColumns() throws SQLException {
    try (Connection connection = connect()) {
      ResultSet tables = connection.getMetaData().getTables("any", null, "%", null);
      assertTrue(tables.next());
      assertEquals("n", tables.getString("TABLE_NAME"));
      ResultSet columns = connection.getMetaData().getColumns(null, "main", "n", null);
      assertTrue(columns.next());
      assertEquals(Types.BIGINT, columns.getInt("DATA_TYPE"));
      assertEquals(List.of("main null"), rows(connection.getMetaData().getSchemas()));
      assertEquals(List.of(), rows(connection.getMetaData().getCatalogs()));
      assertEquals(13, rows(connection.getMetaData().getTypeInfo()).size());
      assertThat(connection.getMetaData().getSQLKeywords(), containsString("ASOF"));
    }
  }

  @Test
  void changingAPropertyDoesNotUndoUse() throws SQLException {
    try (Connection connection = connect()) {
      connection.createStatement().execute("CREATE DATABASE other");
      connection.createStatement().execute("USE other");
      connection.setAutoCommit(false);
      assertEquals("other", connection.getSchema());
      connection.setSchema("main");
      assertEquals(List.of("300"), query(connection, "SELECT count(*) FROM n"));
    }
  }

  @Test
  void readersSeeOnlyWholeStatementsOfWriters() throws Exception {
    try (Connection reader = connect();
        Connection writer = connect()) {
      Statement writes = writer.createStatement();
      writes.execute("CREATE TABLE shared (i BIGINT)");
      CompletableFuture<?> writing =
          CompletableFuture.runAsync(
              () -> {
                for (int round = 0; round < 20; round++) {
                  assertDoesNotThrow(() -> writes.execute("INSERT INTO shared SELECT i FROM n"));
                }
              });
      while (!writing.isDone()) {
        assertEquals(List.of("0"), query(reader, "SELECT mod(count(*), 300) FROM shared"));
      }
      writing.join();
      assertEquals(List.of("6000"), query(reader, "SELECT count(*) FROM shared"));
    }
  }

  @Test
  void theLogHasOneLineForEachStatement() throws SQLException {
    try (Connection connection = connect()) {
      query(connection, "SELECT i\nFROM n WHERE '\u009b' <> ''");
      assertRefused("nowhere", () -> query(connection, "SELECT * FROM nowhere"));
    }
    assertEquals(2, log.size());
    assertThat(
        log, hasItem(containsString("\"rows\":300,\"sql\":\"SELECT i\\nFROM n WHERE '\\u009b'")));
    assertThat(log, hasItem(containsString("\"state\":\"42000\"")));
  }
}
