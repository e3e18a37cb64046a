package dev.lockstep.jdbc.internal.driver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigDecimal;
import java.sql.BatchUpdateException;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Binds parameters. */
class PreparedStatementTest extends DriverTestBase {
  private static final Instant MOMENT = Instant.parse("2024-01-02T00:00:00.000000002Z");

  @BeforeEach
  void createTable() throws SQLException {
    statement.execute("CREATE TABLE t (ts TIMESTAMP(9), v INT)");
    statement.execute(
        "INSERT INTO t VALUES ('2024-01-02 08:00:00.000000001', 1),"
            + " ('2024-01-02 08:00:00.000000002', 2)");
  }

  private List<String> query(String sql, Object value) throws SQLException {
    try (PreparedStatement query = connection.prepareStatement(sql)) {
      query.setObject(1, value);
      return rows(query.executeQuery(), "v");
    }
  }

  @Test
  void everySpellingOfATimeKeepsItsNanoseconds() throws SQLException {
    for (Object time :
        List.of(
            MOMENT,
            Timestamp.from(MOMENT),
            MOMENT.atOffset(ZoneOffset.ofHours(-5)),
            MOMENT.atZone(ZoneOffset.UTC),
            LocalDateTime.parse("2024-01-02T08:00:00.000000002"),
            "2024-01-02 08:00:00.000000002")) {
      assertEquals(List.of("2"), query("SELECT v FROM t WHERE ts = ?", time), time.toString());
    }
  }

  @Test
  void aValueFinerThanItsColumnIsNotCutShort() throws SQLException {
    statement.execute("CREATE TABLE coarse (ts TIMESTAMP(3), v INT)");
    statement.execute("INSERT INTO coarse VALUES ('2024-01-02 08:00:00', 1)");
    assertEquals(List.of(), query("SELECT v FROM coarse WHERE ts = ?", MOMENT));
    assertEquals(List.of(), query("SELECT v FROM coarse WHERE ts >= ?", MOMENT));
    assertEquals(List.of("1"), query("SELECT v FROM coarse WHERE ts < ?", MOMENT));
    assertEquals(List.of("2"), query("SELECT v FROM t WHERE v >= ?", 1.5));
    assertEquals(List.of(), query("SELECT v FROM t WHERE v = ?", new BigDecimal("1.5")));
    assertEquals(List.of("1", "2"), query("SELECT v FROM t WHERE v < ?", Long.MAX_VALUE));
  }

  @Test
  void runsAgainWithNewValuesAndNewRows() throws SQLException {
    PreparedStatement query = connection.prepareStatement("SELECT v FROM t WHERE v > ?");
    assertEquals("v", query.getMetaData().getColumnLabel(1));
    assertEquals(1, query.getParameterMetaData().getParameterCount());
    query.setInt(1, 1);
    assertEquals(List.of("2"), rows(query.executeQuery(), "v"));
    statement.execute("INSERT INTO t VALUES ('2024-01-03', 3)");
    assertEquals(List.of("2", "3"), rows(query.executeQuery(), "v"));
    query.setNull(1, Types.INTEGER);
    assertEquals(List.of(), rows(query.executeQuery(), "v"));
  }

  @Test
  void storesEachTypeAsItWasGiven() throws SQLException {
    statement.execute(
        "CREATE TABLE u (a BOOLEAN, b DECIMAL(6, 2), c VARCHAR, d VARBINARY, e DATE, f TIME, g REAL)");
    PreparedStatement insert =
        connection.prepareStatement("INSERT INTO u VALUES (?, ?, ?, ?, ?, ?, ?)");
    assertNull(insert.getMetaData());
    insert.setBoolean(1, true);
    insert.setBigDecimal(2, new BigDecimal("1E+2"));
    insert.setString(3, "'); DROP TABLE u; --");
    insert.setBytes(4, new byte[] {1, 2});
    insert.setDate(5, Date.valueOf("2024-01-02"));
    insert.setTime(6, Time.valueOf("03:04:05"));
    insert.setFloat(7, 0.1f);
    assertEquals(1, insert.executeUpdate());
    assertEquals(
        List.of("true 100.00 '); DROP TABLE u; -- 0102 2024-01-02 03:04:05 0.1"),
        rows(statement.executeQuery("SELECT * FROM u"), "a", "b", "c", "d", "e", "f", "g"));
  }

  @Test
  void aBatchStoresAllOfItsRowsOrNone() throws SQLException {
    PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (?, ?)");
    insert.setObject(1, MOMENT.plusSeconds(1));
    for (String value : List.of("3", "4")) {
      insert.setString(2, value);
      insert.addBatch();
    }
    assertArrayEquals(new int[] {1, 1}, insert.executeBatch());
    for (String value : List.of("5", "six")) {
      insert.setString(2, value);
      insert.addBatch();
    }
    assertThrows(BatchUpdateException.class, insert::executeBatch);
    assertEquals(List.of("1", "2", "3", "4"), rows(statement.executeQuery("SELECT v FROM t"), "v"));
  }

  @Test
  void misuseIsExplained() throws SQLException {
    PreparedStatement query = connection.prepareStatement("SELECT v FROM t WHERE v = ?");
    assertFails("07001", "Parameter 1 has no value", query::executeQuery);
    assertFails("07009", "no parameter 2", () -> query.setInt(2, 0));
    assertFails("22000", "No SQL type holds", () -> query.setObject(1, new Object()));
    assertFails("HY010", "prepared", () -> query.execute("SELECT 1"));
    query.setInt(1, 1);
    query.clearParameters();
    assertFails("07001", "has no value", query::execute);
  }
}
