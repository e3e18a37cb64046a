package dev.lockstep.adapter.internal.jdbc;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.lockstep.adapter.Source;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Tests the JDBC source on the MariaDB server at the property {@code mariadb.address}, which {@code
 * .ci/databases} starts.
 */
@EnabledIfSystemProperty(named = "mariadb.address", matches = ".+")
class MariaDbSourceTest extends JdbcSourceContract {
  @Override
  String url() {
    return "jdbc:mariadb://" + System.getProperty("mariadb.address") + "/mariadb_driver?user=root";
  }

  /** The tests write standard quotes, times in UTC, and zero dates. */
  @Override
  Connection connect() throws Exception {
    Connection connection = super.connect();
    try (Statement statement = connection.createStatement()) {
      statement.execute("SET sql_mode = 'ANSI_QUOTES', time_zone = '+00:00'");
    }
    return connection;
  }

  @Override
  String clockType() {
    return "DATETIME(6)";
  }

  @Override
  Object bound(long micros) {
    return super.bound(micros).toString();
  }

  @Override
  String slowQuery() {
    return "SELECT seq AS n FROM seq_1_to_1000000000000 WHERE seq % 7 = 8";
  }

  @Override
  Source endless() throws Exception {
    return open(
        BERLIN, Map.of("query", "SELECT CAST(seq AS SIGNED) AS n FROM seq_1_to_1000000000000"));
  }

  @Override
  List<DrawnColumn> timeColumns() {
    return List.of(
        DrawnColumn.clocks("DATETIME(6)"),
        DrawnColumn.clocks("DATETIME NOT NULL").with("'0000-00-00'"),
        DrawnColumn.clocks("TIMESTAMP(6) NULL"),
        DrawnColumn.clocks("TIMESTAMP(2) NOT NULL").with("'0000-00-00'"));
  }

  @Override
  List<DrawnColumn> keyColumns() {
    return List.of(
        DrawnColumn.text("VARCHAR(9)"),
        DrawnColumn.text("VARCHAR(9) CHARACTER SET latin1"),
        DrawnColumn.text("CHAR(9) COLLATE utf8mb4_nopad_bin"),
        DrawnColumn.text("TEXT CHARACTER SET utf8mb3"),
        DrawnColumn.of("ENUM ('2', '1', 'buy')", "'1'", "'2'", "'buy'"),
        DrawnColumn.of("YEAR", "2007", "0"),
        DrawnColumn.of("INT UNSIGNED", "0", "4294967295"));
  }

  @Test
  void stopsWhileItWaitsForLaterRows() throws Exception {
    assertStops(
        "SELECT seq AS n FROM seq_1_to_1000000000000 WHERE seq < 50000 OR SLEEP(600)",
        Duration.ofMillis(500));
  }

  @Test
  void aTimestampIsAnInstant() throws Exception {
    assertReads(
        "TIMESTAMP(6) NULL",
        "'2024-11-03 05:30:00.5'; '2024-11-03 06:30:00'; '0000-00-00'",
        "TIMESTAMP(6)",
        "2024-11-03 05:30:00.500000",
        "2024-11-03 06:30:00.000000",
        "NULL");
  }

  @Test
  void readsItsOwnTypes() throws Exception {
    assertReads(
        "BIGINT UNSIGNED", "18446744073709551615", "DECIMAL(20, 0)", "18446744073709551615");
    assertReads("INT UNSIGNED", "4294967295", "BIGINT", "4294967295");
    assertReads("FLOAT", "1234567.5", "REAL", "1234567.5");
    assertReads("DECIMAL(6, 2)", "12.5", "DECIMAL(6, 2)", "12.50");
    assertReads("BIT(9)", "257", "DECIMAL(20, 0)", "257");
    assertReads("BIT(1)", "1; 0", "BOOLEAN", "true", "false");
    assertReads("YEAR", "2024", "SMALLINT", "2024");
    assertReads("BLOB", "'hi'", "VARBINARY", "6869");
    assertReads("DATE", "'0000-00-00'", "DATE", "NULL");
  }

  @Test
  void aQueryIsWorkedOutInTheConnectionsZone() throws Exception {
    String sql = "SELECT CAST(FROM_UNIXTIME(1719835200) AS DATETIME) AS ts # noon";
    for (String zone : List.of("UTC", "-09:30")) {
      assertThat(zone, query(ZoneId.of(zone), sql), is(List.of("2024-07-01 12:00:00.000000")));
    }
  }
}
