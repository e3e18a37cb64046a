package dev.lockstep.adapter.internal.jdbc;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** Tests the JDBC source on a real PostgreSQL, which listens on the loopback address only. */
class PostgresSourceTest extends JdbcSourceContract {
  private @Nullable EmbeddedPostgres server;

  @Override
  String url() throws IOException {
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

  @Test
  void streamsAResultTooLargeToHold() throws Exception {
    Source source =
        open(ZoneOffset.UTC, Map.of("query", "SELECT generate_series(1, 1000000000000) AS n"));
    try (BatchReader reader = source.read(new Request(List.of(0), TimeRange.ALL, Map.of()))) {
      assertThat(reader.next().column(0).get(999), is(1000L));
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
