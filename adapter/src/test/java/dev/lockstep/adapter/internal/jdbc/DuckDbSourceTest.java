package dev.lockstep.adapter.internal.jdbc;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.LockstepException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** Tests the JDBC source on DuckDB. */
class DuckDbSourceTest extends JdbcSourceContract {
  private @Nullable Connection keeper;

  /** A named database in memory lasts as long as a connection to it. */
  @Override
  String url() throws SQLException {
    String url = "jdbc:duckdb:memory:source";
    if (keeper == null) {
      keeper = DriverManager.getConnection(url);
    }
    return url;
  }

  @AfterAll
  void stop() throws SQLException {
    if (keeper != null) {
      keeper.close();
    }
  }

  @Override
  String slowQuery() {
    return "SELECT n FROM range(1000000000000) t (n) WHERE n * n % 7 = 3";
  }

  @Override
  Source endless() throws Exception {
    return open(BERLIN, Map.of("query", "SELECT n FROM range(1, 1000000000000) t (n)"));
  }

  @Override
  String timeOfDayType() {
    return "TIME";
  }

  @Override
  Object bound(long micros) {
    return super.bound(micros).toString();
  }

  @Override
  List<DrawnColumn> timeColumns() {
    return List.of(
        DrawnColumn.clocks("TIMESTAMP").with("'infinity'", "'-infinity'"),
        DrawnColumn.clocks("TIMESTAMP_S"),
        DrawnColumn.clocks("TIMESTAMP_MS").with("NULL"),
        DrawnColumn.clocks("TIMESTAMP_NS").with("'infinity'"),
        DrawnColumn.instants("TIMESTAMPTZ").with("'infinity'", "'-infinity'"));
  }

  @Override
  List<DrawnColumn> keyColumns() {
    return List.of(
        DrawnColumn.text("VARCHAR"),
        DrawnColumn.text("VARCHAR COLLATE NOCASE"),
        DrawnColumn.of("ENUM ('buy', 'sell')", "'buy'", "'sell'"),
        DrawnColumn.of("UTINYINT", "0", "255"),
        DrawnColumn.of("UINTEGER", "0", "4294967295"));
  }

  @Test
  void readsItsOwnTypes() throws Exception {
    String large = "9".repeat(38);
    assertReads("HUGEINT", "-" + large, "DECIMAL(38, 0)", "-" + large);
    assertReads("UBIGINT", "18446744073709551615", "DECIMAL(20, 0)", "18446744073709551615");
    assertReads("UTINYINT", "255", "SMALLINT", "255");
    assertReads("FLOAT", "0.1", "REAL", "0.1");
    assertReads("DECIMAL(6, 2)", "12.5", "DECIMAL(6, 2)", "12.50");
    assertReads("BLOB", "'hi'", "VARBINARY", "6869");
    assertReads("INTEGER[]", "[1, 2]", "VARCHAR", "[1, 2]");
    assertReads("DATE", "'infinity'; '-infinity'", "DATE", "9999-12-31", "0001-01-01");
    assertReads(
        "TIMESTAMP_NS",
        "'2024-03-10 02:30:00.123456789'",
        "TIMESTAMP(9)",
        "2024-03-10 01:30:00.123456789");
    assertReads(
        "TIMESTAMPTZ",
        "'2024-11-03 05:30:00+00'; '2024-11-03 06:30:00+00'",
        "TIMESTAMP(6)",
        "2024-11-03 05:30:00.000000",
        "2024-11-03 06:30:00.000000");
  }

  @Test
  void anIntegerOfTooManyDigitsIsNamed() {
    String sql = "SELECT CAST('1" + "0".repeat(38) + "' AS HUGEINT) AS total";
    assertThat(
        assertThrows(LockstepException.class, () -> query(BERLIN, sql)).getMessage(),
        containsString("the column total"));
  }

  @Test
  void aQueryIsWorkedOutInTheConnectionsZone() throws Exception {
    String sql = "SELECT CAST(TIMESTAMPTZ '2024-07-01 12:00:00+00' AS TIMESTAMP) AS ts";
    for (String zone : List.of("UTC", "+03:00", "-09:30", "Europe/Berlin")) {
      assertThat(zone, query(ZoneId.of(zone), sql), is(List.of("2024-07-01 12:00:00.000000")));
    }
  }
}
