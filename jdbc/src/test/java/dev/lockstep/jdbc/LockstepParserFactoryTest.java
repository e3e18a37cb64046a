package dev.lockstep.jdbc;

import static dev.lockstep.jdbc.HostSchemas.rows;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.util.List;
import org.apache.calcite.jdbc.CalciteConnection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Lockstep behind the stock Calcite driver. */
class LockstepParserFactoryTest {
  private static final String PARSER = "parserFactory=dev.lockstep.jdbc.LockstepParserFactory;";
  private static final String SCHEMA = "schemaFactory=dev.lockstep.adapter.LockstepSchemaFactory;";

  private static Connection connect(String properties) throws SQLException {
    Connection connection = DriverManager.getConnection("jdbc:calcite:" + properties);
    HostSchemas.addTo(connection.unwrap(CalciteConnection.class).getRootSchema());
    return connection;
  }

  private static List<String> query(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return rows(statement.executeQuery(sql));
    }
  }

  @Test
  void joinsAFileWithTheTablesOfOtherAdapters(@TempDir Path directory)
      throws IOException, SQLException {
    Files.writeString(directory.resolve("alarms.csv"), "ts,sym\n1970-01-01 00:00:02.95,a\n");
    try (Connection connection = connect(PARSER + SCHEMA + "schema.directory=" + directory)) {
      String sql =
          """
          SELECT a.ts, q.price, t.price, s.person, s.began FROM alarms a
          LEFT ASOF JOIN market.quotes q ON a.ts >= q.ts AND a.sym = q.sym
          LEFT ASOF JOIN market.trades t ON a.ts >= t.ts AND a.sym = t.sym
          LEFT ASOF JOIN staff.shifts s ON a.ts >= s.began""";
      assertThat(
          query(connection, sql),
          contains("1970-01-01 00:00:02.950,30.0,1.0,ann,1970-01-01 00:00:02.500"));
      assertThat(query(connection, "EXPLAIN PLAN FOR " + sql).get(0), containsString("Columnar"));
    }
  }

  @Test
  void countsRowsAndTakesParameters() throws SQLException {
    try (Connection connection = connect(PARSER + SCHEMA);
        Statement statement = connection.createStatement()) {
      assertThat(statement.executeUpdate("CREATE TABLE t (ts TIMESTAMP(9), value INT)"), is(0));
      try (PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?)")) {
        insert.setString(1, "2024-01-01 00:00:00.000000001");
        insert.setInt(2, 1);
        assertThat(insert.executeUpdate(), is(1));
        insert.setTimestamp(1, Timestamp.valueOf("2024-01-01 00:00:01.5"));
        insert.setObject(2, null);
        insert.addBatch();
        insert.addBatch();
        assertThat(insert.executeBatch(), is(new int[] {1, 1}));
      }
      String sql = "SELECT CAST(ts AS VARCHAR) AS x, value AS x FROM t WHERE ts < ? LIMIT ?";
      try (PreparedStatement select = connection.prepareStatement(sql)) {
        select.setString(1, "2024-01-01 00:00:00.000000002");
        select.setInt(2, 5);
        ResultSet result = select.executeQuery();
        assertThat(result.getMetaData().getColumnLabel(2), is("x"));
        assertThat(rows(result), contains("2024-01-01 00:00:00.000000001,1"));
      }
    }
  }

  @Test
  void keepsDatabasesAndTheDialectForTheWholeConnection() throws SQLException {
    String properties = "schema.dialect=tdengine;timeZone=Asia/Shanghai";
    try (Connection connection = connect(PARSER + SCHEMA + properties);
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE DATABASE power");
      statement.execute("USE power");
      statement.execute("CREATE TABLE t (ts TIMESTAMP, s VARCHAR(9))");
      statement.execute("INSERT INTO t VALUES (0, \"电表\")");
      assertThat(query(connection, "SELECT * FROM t"), contains("1970-01-01 08:00:00.000,电表"));
      assertThat(query(connection, "SELECT count(*) FROM power.t"), contains("1"));
      assertThat(query(connection, "SELECT 7 / 2"), contains("3.5"));
    }
  }

  @Test
  void offersItsSyntaxAndFunctionsWithoutASchemaOfItsOwn() throws SQLException {
    try (Connection connection = connect(PARSER)) {
      connection.setSchema("MARKET");
      assertThat(query(connection, "SELECT first(price) FROM trades"), contains("1.0"));
      assertThat(query(connection, "SELECT spread(price) FROM trades"), contains("2.0"));
      assertThat(query(connection, "SELECT count(*) FROM trades INTERVAL(2s)"), contains("1", "2"));
    }
  }

  @Test
  void leavesOtherStatementsExactlyAsTheyWere() throws SQLException {
    List<String> statements =
        List.of(
            "SELECT 7 / 2 AS half, avg(x) FROM (VALUES (1), (2)) AS t (x)",
            "SELECT lt.sym FROM market.trades lt JOIN market.quotes q ON lt.ts < q.ts ORDER BY 1",
            "WITH t AS (SELECT sym FROM market.trades) SELECT count(*) FROM t",
            "SELECT nvl(sym, 'x') FROM market.trades",
            "SELECT * FROM staff.shifts",
            "EXPLAIN PLAN FOR SELECT price FROM market.trades WHERE price > 1");
    try (Connection plain = connect("fun=oracle");
        Connection ours = connect(PARSER + SCHEMA + "fun=oracle")) {
      for (String sql : statements) {
        assertThat(sql, outcome(ours, sql), is(outcome(plain, sql)));
      }
    }
    try (Connection plain = connect("");
        Connection ours = connect(PARSER)) {
      String sql = "SELECT * FROM market.trades WHERE";
      assertThat(outcome(ours, sql), is(outcome(plain, sql)));
    }
  }

  private static String outcome(Connection connection, String sql) {
    try (Statement statement = connection.createStatement()) {
      ResultSet result = statement.executeQuery(sql);
      return result.getMetaData().getColumnLabel(1) + rows(result);
    } catch (SQLException e) {
      return String.valueOf(e.getMessage());
    }
  }

  @Test
  void reportsFaultsWithTheirPlace() throws SQLException {
    try (Connection connection = connect(PARSER)) {
      connection.setSchema("MARKET");
      String join = "SELECT * FROM trades t LEFT ASOF JOIN quotes q ON t.ts >= q.";
      assertThat(outcome(connection, join + "tz"), containsString("Line 1, column 61"));
      assertThat(outcome(connection, join + "ts JLIMIT 5 5"), containsString("Line 1, column 73"));
    }
  }

  @Test
  void stopsAtTheStatementsTimeLimit() throws SQLException {
    try (Connection connection = connect(PARSER + SCHEMA + "schema.dialect=standard");
        Statement statement = connection.createStatement()) {
      statement.setQueryTimeout(1);
      String endless =
          "WITH RECURSIVE r (i) AS (SELECT 1 UNION ALL SELECT i FROM r) SELECT count(*) FROM r";
      Exception error = assertThrows(Exception.class, () -> rows(statement.executeQuery(endless)));
      assertThat(error.getMessage(), containsString("time limit"));
    }
  }
}
