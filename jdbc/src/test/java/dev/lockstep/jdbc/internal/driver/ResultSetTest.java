package dev.lockstep.jdbc.internal.driver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.Date;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.List;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;

/** Reads results as programs and tools do. */
class ResultSetTest extends DriverTestBase {
  private static final String FIVE_ROWS = "SELECT * FROM (VALUES 1, 2, 3, 4, 5) AS t (id)";

  @Test
  void timestampsKeepTheirNanosecondsAndTheirInstant() throws SQLException {
    ResultSet row = firstRow("SELECT CAST('2024-01-02 08:00:00.123456789' AS TIMESTAMP(9))");
    Instant instant = Instant.parse("2024-01-02T00:00:00.123456789Z");
    assertEquals("2024-01-02 08:00:00.123456789", row.getString(1));
    assertEquals(1_704_153_600_123_456_789L, row.getLong(1));
    assertEquals(instant, row.getTimestamp(1).toInstant());
    assertEquals(Timestamp.from(instant), row.getObject(1));
    assertEquals(Timestamp.from(instant), row.getTimestamp(1, calendar("Europe/Paris")));
    assertEquals(instant, row.getObject(1, Instant.class));
    assertEquals(
        LocalDateTime.parse("2024-01-02T08:00:00.123456789"),
        row.getObject(1, LocalDateTime.class));
    assertEquals(
        OffsetDateTime.parse("2024-01-02T08:00:00.123456789+08:00"),
        row.getObject(1, OffsetDateTime.class));
    assertEquals(LocalDate.parse("2024-01-02"), row.getObject(1, LocalDate.class));
  }

  @Test
  void timestampsBefore1970KeepTheirFraction() throws SQLException {
    ResultSet row = firstRow("SELECT CAST('1969-12-31T23:59:59.999999Z' AS TIMESTAMP(6))");
    assertEquals(Instant.parse("1969-12-31T23:59:59.999999Z"), row.getTimestamp(1).toInstant());
  }

  @Test
  void datesAndTimesHaveNoZone() throws SQLException {
    ResultSet row = firstRow("SELECT DATE '2024-01-02', TIME '03:04:05', INTERVAL '90' SECOND");
    assertEquals(Date.valueOf("2024-01-02"), row.getDate(1));
    assertEquals(1_704_153_600_000L, row.getDate(1, calendar("UTC")).getTime());
    assertEquals(Time.valueOf("03:04:05"), row.getObject(2));
    assertEquals(LocalTime.of(3, 4, 5), row.getObject(2, LocalTime.class));
    assertEquals(Duration.ofSeconds(90), row.getObject(3));
  }

  private static Calendar calendar(String zone) {
    return Calendar.getInstance(TimeZone.getTimeZone(zone));
  }

  @Test
  void objectsHaveTheClassThatTheMetadataNames() throws SQLException {
    statement.execute(
        "CREATE TABLE t (a BOOLEAN, b TINYINT, c SMALLINT, d INT, e BIGINT, f REAL, g DOUBLE,"
            + " h DECIMAL(5, 2), i VARCHAR, j VARBINARY, k DATE, l TIME, m TIMESTAMP(3))");
    statement.execute(
        "INSERT INTO t VALUES (TRUE, 1, 2, 3, 4, 0.1, 0.25, 1.5, '温度', X'0aff', DATE '2024-01-02',"
            + " TIME '03:04:05', '2024-01-02 03:04:05')");
    ResultSet row = firstRow("SELECT * FROM t");
    ResultSetMetaData columns = row.getMetaData();
    List<Object> values = new ArrayList<>();
    for (int column = 1; column <= columns.getColumnCount(); column++) {
      values.add(row.getObject(column));
      assertEquals(columns.getColumnClassName(column), row.getObject(column).getClass().getName());
    }
    assertEquals(
        List.of(true, 1, 2, 3, 4L, 0.1f, 0.25, new BigDecimal("1.50"), "温度"), values.subList(0, 9));
    assertArrayEquals(new byte[] {10, -1}, row.getBytes("J"));
    assertEquals("温度", row.getString("I"));
    assertEquals(Types.TIMESTAMP, columns.getColumnType(13));
    assertEquals(3, columns.getScale(13));
    assertEquals(5, columns.getPrecision(8));
  }

  @Test
  void gettersConvertOrSayWhyNot() throws SQLException {
    ResultSet row = firstRow("SELECT '12', 2.75E0, 3000000000, 'abc', 300");
    assertEquals(12, row.getInt(1));
    assertEquals(12L, row.getObject(1, long.class));
    assertEquals(2, row.getLong(2));
    assertEquals(new BigDecimal("2.75"), row.getBigDecimal(2));
    assertEquals(3e9, row.getDouble(3));
    assertFails("22003", "does not fit an int", () -> row.getInt(3));
    assertFails("22000", "abc", () -> row.getDouble(4));
    assertFails("22000", "300", () -> row.getByte(5));
    assertFails("22000", "cannot be read as", () -> row.getObject(5, Thread.class));
  }

  @Test
  void nullIsZeroOrNullAndIsRemembered() throws SQLException {
    ResultSet row = firstRow("SELECT CAST(NULL AS INT), 7, CAST(NULL AS TIMESTAMP)");
    assertEquals(0, row.getInt(1));
    assertTrue(row.wasNull());
    assertEquals(7, row.getShort(2));
    assertFalse(row.wasNull());
    assertNull(row.getTimestamp(3));
    assertNull(row.getString(1));
    assertTrue(row.wasNull());
  }

  @Test
  void knowsItsPositionAcrossBatches() throws SQLException {
    ResultSet results = statement.executeQuery(FIVE_ROWS);
    assertTrue(results.isBeforeFirst());
    for (int id = 1; id <= 5; id++) {
      assertTrue(results.next());
      assertEquals(id == 1, results.isFirst());
      assertEquals(id == 5, results.isLast());
      assertEquals(id, results.getRow());
      assertEquals(id, results.getInt(1));
    }
    assertFalse(results.next());
    assertFalse(results.next());
    assertTrue(results.isAfterLast());
    assertFalse(statement.executeQuery(FIVE_ROWS + " WHERE id > 5").isBeforeFirst());
  }

  @Test
  void misuseIsExplained() throws SQLException {
    ResultSet results = statement.executeQuery(FIVE_ROWS);
    assertFails("24000", "call next() first", () -> results.getInt(1));
    results.next();
    assertFails("07009", "no column 2", () -> results.getInt(2));
    assertFails("42703", "among [id]", () -> results.getInt("name"));
    assertFails("0A000", "Scrolling", results::previous);
    assertFails("0A000", "Changing", () -> results.updateInt(1, 0));
    results.close();
    assertFails("HY010", "closed", () -> results.getInt(1));
    assertFails("HY010", "closed", results::next);
  }

  @Test
  void maxRowsCutsInsideABatch() throws SQLException {
    statement.setMaxRows(3);
    assertEquals(List.of("1", "2", "3"), rows(statement.executeQuery(FIVE_ROWS), "ID"));
    statement.setMaxRows(0);
    statement.setFetchSize(0);
    assertEquals(5, rows(statement.executeQuery(FIVE_ROWS), "id").size());
  }

  @Test
  void inTheLocalZoneATimestampShowsTheClockOfTheQuery() throws SQLException {
    TimeZone before = TimeZone.getDefault();
    TimeZone.setDefault(TimeZone.getTimeZone("Asia/Kathmandu"));
    try (Connection local = DriverManager.getConnection("jdbc:lockstep:timeZone=local");
        ResultSet rows =
            local.createStatement().executeQuery("SELECT {ts '2024-01-02 09:30:00'}")) {
      rows.next();
      assertEquals("2024-01-02 09:30:00.0", rows.getTimestamp(1).toString());
      assertEquals(Instant.parse("2024-01-02T03:45:00Z"), rows.getObject(1, Instant.class));
    } finally {
      TimeZone.setDefault(before);
    }
  }
}
