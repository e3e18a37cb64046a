package dev.lockstep.postgres.internal;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasItems;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Uses the server through PostgreSQL's JDBC driver. The SQL scripts run through it too. */
class PgJdbcTest extends PostgresTestBase {
  @Test
  void skippedRowsOfAFileAreAWarning() throws IOException, SQLException {
    Files.writeString(home.resolve("served/t.csv"), "a,b\n1,2\n3,4,5,6\n7,8\n");
    try (Connection connection = connect();
        Statement statement = connection.createStatement()) {
      assertEquals(
          List.of("1 2", "7 8"),
          rows(statement.executeQuery("SELECT * FROM read_csv('t.csv', ignore_errors = true)")));
      assertThat(statement.getWarnings().getMessage(), containsString("line 3"));
    }
  }

  @Test
  void valuesSurviveInTextAndOnceTheDriverTurnsToBinary() throws SQLException {
    List<Object> values =
        List.of(
            true,
            (short) -1,
            7,
            Long.MIN_VALUE,
            0.1f,
            1e-300,
            new BigDecimal("-10000.00500"),
            "温'",
            LocalDate.of(1899, 3, 15),
            LocalTime.of(1, 2, 3, 4000),
            OffsetDateTime.parse("1969-12-31T23:59:59.999999Z"));
    try (Connection connection = connect("user=ann&prepareThreshold=2")) {
      execute(
          connection,
          "CREATE TABLE t (a BOOL, b INT2, c INT4, d INT8, e REAL, f FLOAT8, g NUMERIC(12, 5), h TEXT, i DATE, j TIME, k TIMESTAMPTZ)");
      PreparedStatement insert =
          connection.prepareStatement(
              "INSERT INTO t VALUES (?" + ", ?".repeat(values.size() - 1) + ")");
      PreparedStatement select =
          connection.prepareStatement(
              "SELECT * FROM t WHERE k = ? AND g < ? AND c = ANY(?) LIMIT ?");
      for (int run = 0; run < 4; run++) {
        execute(connection, "TRUNCATE t");
        for (int i = 0; i < values.size(); i++) {
          insert.setObject(i + 1, values.get(i));
        }
        assertEquals(1, insert.executeUpdate());
        select.setTimestamp(1, Timestamp.from(Instant.parse("1969-12-31T23:59:59.999999Z")));
        select.setBigDecimal(2, new BigDecimal("-10000.0049999"));
        select.setArray(3, connection.createArrayOf("int4", new Integer[] {run, 7}));
        select.setInt(4, 5);
        ResultSet row = select.executeQuery();
        assertTrue(row.next());
        for (int i = 0; i < values.size(); i++) {
          assertEquals(values.get(i), row.getObject(i + 1, values.get(i).getClass()));
        }
      }
    }
  }

  @Test
  void aWallClockIsReadInTheConnectionsZone() throws SQLException {
    try (Connection connection = connect();
        PreparedStatement select = connection.prepareStatement("SELECT epoch(?)")) {
      execute(connection, "SET TIME ZONE 'Asia/Tokyo'");
      select.setObject(1, LocalDateTime.parse("1970-01-01T09:00:01"));
      assertThat(rows(select.executeQuery()), contains("1"));
    }
  }

  @Test
  void aPreparedStatementFollowsATableThatChanges() throws SQLException {
    try (Connection connection = connect("user=ann&prepareThreshold=1");
        PreparedStatement select = connection.prepareStatement("SELECT * FROM t")) {
      execute(connection, "CREATE TABLE t AS SELECT 1 AS a");
      assertThat(rows(select.executeQuery()), contains("1"));
      assertThat(rows(select.executeQuery()), contains("1"));
      try (Connection other = connect()) {
        execute(other, "CREATE OR REPLACE TABLE t AS SELECT 'x' AS a, 2.5e0 AS b");
      }
      assertThat(rows(select.executeQuery()), contains("x 2.5"));
    }
  }

  @Test
  void batchesAndFetchSizesWorkInATransaction() throws Exception {
    try (Connection connection = connect();
        Statement statement = connection.createStatement()) {
      connection.setAutoCommit(false);
      statement.execute("CREATE TABLE t (i INT)");
      PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?)");
      for (int i = 0; i < 1000; i++) {
        insert.setInt(1, i);
        insert.addBatch();
      }
      assertEquals(1000, IntStream.of(insert.executeBatch()).sum());
      connection.commit();
      statement.setFetchSize(300);
      ResultSet results = statement.executeQuery("SELECT * FROM t");
      assertThat(workspace.health(), containsString("\"queries\":1"));
      assertEquals(1000, rows(results).size());
      connection.rollback();
      statement.execute("DELETE FROM t");
      assertFails("0A000", "Nothing was undone", connection::rollback);
    }
  }

  @Test
  void metaDataDescribesTablesViewsAndFiles() throws Exception {
    Files.writeString(home.resolve("served/log_1.csv"), "ts,level\n2024-01-02 03:04:05,1.5\n");
    Files.writeString(home.resolve("served/logs1.csv"), "i\n1\n");
    try (Connection connection = connect()) {
      execute(
          connection,
          "CREATE TABLE m (site TEXT, id INT, v NUMERIC(9, 2), PRIMARY KEY (id, site)); CREATE VIEW w AS SELECT v FROM m; CREATE SCHEMA lab");
      DatabaseMetaData meta = connection.getMetaData();
      assertThat(rows(meta.getCatalogs()), contains("lockstep"));
      assertThat(
          rows(meta.getSchemas(), "TABLE_SCHEM"),
          contains("information_schema", "lab", "main", "pg_catalog"));
      assertThat(
          rows(
              meta.getTables("lockstep", null, "%", new String[] {"TABLE", "VIEW"}),
              "TABLE_NAME",
              "TABLE_TYPE"),
          contains("log_1 TABLE", "logs1 TABLE", "m TABLE", "w VIEW"));
      String[] shown = {"COLUMN_NAME", "TYPE_NAME", "DECIMAL_DIGITS", "IS_NULLABLE"};
      assertThat(
          rows(meta.getColumns(null, "main", "m", "%"), shown),
          contains("site text 0 NO", "id int4 0 NO", "v numeric 2 YES"));
      assertThat(
          rows(meta.getColumns(null, null, "log\\_1", null), "COLUMN_NAME", "TYPE_NAME"),
          contains("ts timestamptz", "level float8"));
      assertThat(
          rows(meta.getPrimaryKeys(null, "main", "m"), "COLUMN_NAME", "KEY_SEQ"),
          contains("id 1", "site 2"));
      assertThat(
          rows(meta.getIndexInfo(null, "main", "m", true, false), "INDEX_NAME", "COLUMN_NAME"),
          contains("m_pkey id", "m_pkey site"));
      assertThat(
          rows(meta.getBestRowIdentifier(null, "main", "m", 0, true), "COLUMN_NAME"),
          contains("site", "id"));
      assertThat(rows(meta.getImportedKeys(null, "main", "m")), empty());
      assertThat(rows(meta.getExportedKeys(null, "main", "m")), empty());
      assertThat(rows(meta.getProcedures(null, null, "%")), empty());
      assertThat(rows(meta.getUDTs(null, null, "%", null)), empty());
      assertThat(
          rows(meta.getFunctions(null, null, "timetrunc%"), "FUNCTION_NAME"),
          contains("timetruncate"));
      assertThat(
          rows(meta.getTypeInfo(), "TYPE_NAME", "DATA_TYPE"),
          hasItems("int8 " + Types.BIGINT, "_text " + Types.ARRAY));
      assertThat(
          rows(meta.getTablePrivileges(null, null, "m"), "GRANTEE", "PRIVILEGE"),
          hasItem("ann SELECT"));
      assertThat(List.of(meta.getSQLKeywords().split(",")), hasItem("asof"));
      assertEquals(Connection.TRANSACTION_READ_COMMITTED, connection.getTransactionIsolation());
      connection.setSchema("lab");
      assertEquals("lab", connection.getSchema());
      assertTrue(connection.isValid(0));
    }
  }
}
