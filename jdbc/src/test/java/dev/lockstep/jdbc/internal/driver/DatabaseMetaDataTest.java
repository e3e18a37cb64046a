package dev.lockstep.jdbc.internal.driver;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Defaults;
import dev.lockstep.dialect.internal.Dialect;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Explores a database as an SQL tool does. */
class DatabaseMetaDataTest extends DriverTestBase {
  private DatabaseMetaData metadata;

  @BeforeEach
  void createTables() throws SQLException {
    statement.execute("CREATE TABLE Line_1 (ts TIMESTAMP(9), price DECIMAL(8, 2) NOT NULL)");
    statement.execute("CREATE TABLE lineX1 (i INT)");
    statement.execute("CREATE VIEW all_lines AS SELECT ts FROM Line_1");
    statement.execute("CREATE DATABASE other");
    metadata = connection.getMetaData();
  }

  @Test
  void listsSchemasAndTables() throws SQLException {
    assertEquals(List.of("main", "other"), rows(metadata.getSchemas(), "TABLE_SCHEM"));
    assertEquals(List.of(), rows(metadata.getCatalogs(), "TABLE_CAT"));
    assertEquals(List.of("TABLE", "VIEW"), rows(metadata.getTableTypes(), "TABLE_TYPE"));
    assertEquals(
        List.of("Line_1 TABLE", "lineX1 TABLE", "all_lines VIEW"),
        rows(metadata.getTables("any", null, "%", null), "TABLE_NAME", "TABLE_TYPE"));
    assertEquals(
        List.of("all_lines"),
        rows(metadata.getTables(null, "MAIN", null, new String[] {"VIEW"}), "TABLE_NAME"));
    connection.setSchema("other");
    assertEquals("other", connection.getSchema());
  }

  @Test
  void patternsIgnoreCaseAndHaveAnEscape() throws SQLException {
    assertEquals(
        List.of("Line_1", "lineX1"),
        rows(metadata.getTables(null, null, "LINE_1", null), "TABLE_NAME"));
    assertEquals(
        List.of("Line_1"), rows(metadata.getTables(null, null, "LINE\\_1", null), "TABLE_NAME"));
    assertEquals(List.of(), rows(metadata.getTables(null, null, "line.1", null), "TABLE_NAME"));
    assertEquals(
        List.of("all_lines"),
        rows(metadata.getTables(null, null, "a%l%l%e%s", null), "TABLE_NAME"));
    assertEquals(
        List.of(), rows(metadata.getTables(null, null, "%".repeat(99) + "?", null), "TABLE_NAME"));
  }

  @Test
  void describesColumns() throws SQLException {
    assertEquals(
        List.of("1 ts 93 TIMESTAMP 9 YES", "2 price 3 DECIMAL 2 NO"),
        rows(
            metadata.getColumns(null, "main", "Line\\_1", "%"),
            "ORDINAL_POSITION",
            "COLUMN_NAME",
            "DATA_TYPE",
            "TYPE_NAME",
            "DECIMAL_DIGITS",
            "IS_NULLABLE"));
  }

  @Test
  void aTableThatReplacesRowsHasAPrimaryKey() throws SQLException {
    assertEquals(List.of(), rows(metadata.getPrimaryKeys(null, null, "Line_1"), "COLUMN_NAME"));
    try (Connection other = DriverManager.getConnection("jdbc:lockstep:dialect=tdengine")) {
      other.createStatement().execute("CREATE TABLE t (ts TIMESTAMP, v INT)");
      assertEquals(
          List.of("ts 1"),
          rows(other.getMetaData().getPrimaryKeys(null, null, "t"), "COLUMN_NAME", "KEY_SEQ"));
    }
  }

  @Test
  void oneBadFileDoesNotHideTheOthers(@TempDir Path directory) throws Exception {
    Files.writeString(directory.resolve("good.csv"), "a,b\n1,2\n");
    Files.writeString(directory.resolve("bad.parquet"), "not Parquet");
    try (Connection files = DriverManager.getConnection("jdbc:lockstep:directory=" + directory)) {
      DatabaseMetaData described = files.getMetaData();
      assertEquals(
          List.of("a", "b"), rows(described.getColumns(null, null, "%", "%"), "COLUMN_NAME"));
      assertFails("58030", "bad.parquet", () -> described.getColumns(null, null, "bad", "%"));
    }
  }

  @Test
  void everyListedTypeCanBeDeclared() throws SQLException {
    List<String> types = rows(metadata.getTypeInfo(), "TYPE_NAME", "DATA_TYPE");
    assertEquals(13, types.size());
    for (String type : types) {
      String name = type.split(" ", 2)[0];
      statement.execute("CREATE TABLE of_" + name + " (c " + name + ")");
      assertEquals(
          List.of(type),
          rows(metadata.getColumns(null, null, "of_" + name, "c"), "TYPE_NAME", "DATA_TYPE"));
    }
  }

  @Test
  void everyListedFunctionRunsAsAnEscape() throws SQLException {
    String time = "{ts '2024-01-02 03:04:05'}";
    Map<String, String> calls = new TreeMap<>();
    addCalls(calls, metadata.getNumericFunctions(), "1");
    addCalls(calls, metadata.getStringFunctions(), "'a'");
    addCalls(calls, metadata.getTimeDateFunctions(), time);
    addCalls(calls, metadata.getSystemFunctions(), "1, 2");
    addCalls(calls, "ATAN2,MOD,POWER,ROUND,TRUNCATE", "1, 2");
    addCalls(calls, "CONCAT,LOCATE", "'a', 'b'");
    addCalls(calls, "NOW,PI", "");
    addCalls(calls, "REPLACE", "'a', 'b', 'c'");
    addCalls(calls, "SUBSTRING", "'a', 1, 1");
    addCalls(calls, "TIMESTAMPADD", "SQL_TSI_DAY, 1, " + time);
    addCalls(calls, "TIMESTAMPDIFF", "SQL_TSI_DAY, " + time + ", " + time);
    assertAll(
        calls.values().stream()
            .map(call -> () -> assertNotNull(firstRow("SELECT " + call).getObject(1), call)));
  }

  private static void addCalls(Map<String, String> calls, String names, String arguments) {
    for (String name : names.split(",", -1)) {
      calls.put(name, "{fn " + name + "(" + arguments + ")}");
    }
  }

  @Test
  void saysWhereEachDialectSortsNulls() throws SQLException {
    for (Dialect dialect : Dialect.values()) {
      try (Connection other = DriverManager.getConnection("jdbc:lockstep:dialect=" + dialect);
          Statement query = other.createStatement()) {
        String sorted = "SELECT n FROM (VALUES (1), (NULL)) AS t (n) ORDER BY n ";
        boolean lastAscending = rows(query.executeQuery(sorted + "ASC"), "n").get(0).equals("1");
        boolean lastDescending = rows(query.executeQuery(sorted + "DESC"), "n").get(0).equals("1");
        DatabaseMetaData said = other.getMetaData();
        assertEquals(lastAscending && !lastDescending, said.nullsAreSortedHigh());
        assertEquals(!lastAscending && lastDescending, said.nullsAreSortedLow());
        assertEquals(!lastAscending && !lastDescending, said.nullsAreSortedAtStart());
        assertEquals(lastAscending && lastDescending, said.nullsAreSortedAtEnd());
      }
    }
  }

  @Test
  void everyMethodAnswers() throws Exception {
    for (Method method : DatabaseMetaData.class.getDeclaredMethods()) {
      Object[] arguments =
          Arrays.stream(method.getParameterTypes()).map(Defaults::defaultValue).toArray();
      Object answer = method.invoke(metadata, arguments);
      assertNotNull(answer, method.getName());
      if (answer instanceof ResultSet listing) {
        assertNotEquals("", listing.getMetaData().getColumnLabel(1), method.getName());
      }
    }
    assertEquals("Lockstep", metadata.getDatabaseProductName());
    assertSame(connection, metadata.getConnection());
    assertTrue(metadata.supportsBatchUpdates());
    assertFalse(metadata.supportsTransactions());
  }
}
