package dev.lockstep.adapter.internal.jdbc;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.TimeRange;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/**
 * Tests the JDBC source on the empty PostgreSQL database that the property {@code postgres.url}
 * names, or else on a server of its own, which listens on the loopback address only.
 */
class PostgresSourceTest extends JdbcSourceContract {
  private @Nullable EmbeddedPostgres server;

  @Override
  String url() throws IOException {
    String given = System.getProperty("postgres.url");
    if (given != null) {
      return given;
    }
    if (server == null) {
      int port;
      try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        port = free.getLocalPort();
      }
      server =
          EmbeddedPostgres.builder()
              .setPort(port)
              .setServerConfig("listen_addresses", "127.0.0.1")
              .start();
    }
    return server.getJdbcUrl("postgres", "postgres");
  }

  @AfterAll
  void stop() throws IOException {
    if (server != null) {
      server.close();
    }
  }

  @Override
  String slowQuery() {
    return "SELECT 1 AS n FROM pg_sleep(600)";
  }

  @Override
  Source endless() throws Exception {
    return open(BERLIN, Map.of("query", "SELECT generate_series(1, 1000000000000) AS n"));
  }

  @Override
  List<DrawnColumn> timeColumns() {
    return List.of(
        DrawnColumn.clocks("timestamp").with("'infinity'", "'-infinity'", "'9999-12-31'"),
        DrawnColumn.clocks("timestamp(0)").with("NULL"),
        DrawnColumn.instants("timestamptz(3)").with("'infinity'", "'-infinity'"));
  }

  @Override
  List<DrawnColumn> keyColumns() {
    return List.of(
        DrawnColumn.text("text"),
        DrawnColumn.text("varchar(9)"),
        DrawnColumn.text("char(9)"),
        DrawnColumn.of("\"char\"", "'a'", "' '"),
        DrawnColumn.of("oid", "7", "4294967295"),
        DrawnColumn.of("smallint", "-32768", "7"));
  }

  @Test
  void readsItsOwnTypes() throws Exception {
    assertReads("char(5)", "'ab'", "VARCHAR", "ab");
    assertReads("money", "1234567.89; -0.5", "DECIMAL(19, 2)", "1234567.89", "-0.50");
    assertReads("numeric(6, 2)", "12.5; 'NaN'", "DECIMAL(6, 2)", "12.50", "NULL");
    assertReads("numeric", "12.5; 'NaN'; '-Infinity'", "DOUBLE", "12.5", "NaN", "-Infinity");
    assertReads("real", "0.1; 'NaN'; 'Infinity'", "REAL", "0.1", "NaN", "Infinity");
    assertReads("bytea", "'hi'", "VARBINARY", "6869");
    assertReads("bit(3)", "'101'", "VARCHAR", "101");
    assertReads("time", "'24:00'", "TIME", "23:59:59.999999999");
    assertReads("date", "'infinity'; '-infinity'", "DATE", "9999-12-31", "0001-01-01");
    assertReads(
        "timestamptz",
        "'-infinity'; '2024-11-03 06:30:00+00'; 'infinity'",
        "TIMESTAMP(6)",
        "0001-01-01 00:00:00.000000",
        "2024-11-03 06:30:00.000000",
        "9999-12-31 23:59:59.999999");
  }

  @Test
  void stopsWhileItWaitsForLaterRows() throws Exception {
    assertStops(
        "SELECT n FROM generate_series(1, 20) n WHERE n < 15 OR CAST(pg_sleep(600) AS text) = ''",
        Duration.ofMillis(500));
  }

  @Test
  void aQuestionMarkIsAnOperator() throws Exception {
    String sql =
        "SELECT '{\"a\": 1}'::jsonb ? 'a' AS has, $q$?;$q$ AS t, E'\\'?' AS e /* /* ? */ ' */;";
    assertThat(query(BERLIN, sql), is(List.of("true|?;|'?")));
  }

  @Test
  void aQueryIsWorkedOutInTheConnectionsZone() throws Exception {
    String sql = "SELECT CAST(TIMESTAMPTZ '2024-07-01 12:00:00+00' AS TIMESTAMP) AS ts";
    for (String zone : List.of("UTC", "+03:00", "-09:30", "Europe/Berlin")) {
      assertThat(zone, query(ZoneId.of(zone), sql), is(List.of("2024-07-01 12:00:00.000000")));
    }
  }

  @Test
  void leavesKeysOfAnEnumToLockstep() throws Exception {
    execute(
        "CREATE TYPE side AS ENUM ('buy', 'sell')",
        "CREATE TABLE orders (s side)",
        "INSERT INTO orders VALUES ('buy')");
    Request request = new Request(List.of(0), TimeRange.ALL, Map.of(0, Set.of("buy", "hold")));
    assertThat(toRows(open("orders").read(request)), is(List.of(List.of("buy"))));
  }
}
