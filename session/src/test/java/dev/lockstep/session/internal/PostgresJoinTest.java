package dev.lockstep.session.internal;

import static dev.lockstep.session.internal.SessionSql.run;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.not;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Joins a PostgreSQL table to a Parquet file, through Lockstep's adapter and through Calcite's. */
class PostgresJoinTest {
  private static final String MODEL =
      """
      inline:{"version": "1.0", "schemas": [
        {"name": "shop", "type": "custom", "factory": "dev.lockstep.adapter.LockstepSchemaFactory",
         "operand": {"tables": [{"name": "orders", "type": "jdbc", "url": "%1$s", "table": "orders"}]}},
        {"name": "stock", "type": "jdbc", "jdbcUrl": "%1$s", "jdbcSchema": "public"}]}
      """;

  @Test
  void ordersMeetThePricesOfTheirTime(@TempDir Path folder) throws Exception {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    try (EmbeddedPostgres server =
            EmbeddedPostgres.builder()
                .setPort(port)
                .setServerConfig("listen_addresses", "127.0.0.1")
                .start();
        Connection connection = server.getPostgresDatabase().getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE orders (id int, placed timestamp, item text)");
      statement.execute(
          "INSERT INTO orders VALUES (3, '2024-01-03', 'tea'), (1, '2024-01-01', 'tea'),"
              + " (2, '2024-01-02', 'tea'), (4, '2024-01-02', 'jam')");
      String model = MODEL.formatted(server.getJdbcUrl("postgres", "postgres"));
      Session session = Session.open(Map.of("model", model, "directory", folder.toString()));
      run(
          session,
          "COPY (SELECT * FROM (VALUES (TIMESTAMP '2024-01-01 12:00:00', 'tea', 5),"
              + " (TIMESTAMP '2024-01-03 00:00:00', 'tea', 6)) AS v (ts, item, price))"
              + " TO 'prices.parquet'");
      String join =
          "SELECT id, price FROM %s.orders o LEFT ASOF JOIN prices p ON o.item = p.item"
              + " WHERE o.item = 'tea' AND placed < '2025-01-01'";

      assertThat(run(session, join.formatted("shop")), contains("1 NULL", "2 5", "3 6"));
      assertThat(run(session, join.formatted("stock")), contains("1 NULL", "2 5", "3 6"));
      String plan = session.prepare(join.formatted("shop")).plan().explain();
      assertThat(plan, containsString("order=[placed], range=[placed <"));
      assertThat(plan, containsString("keys=[item IN"));
      assertThat(plan, not(containsString("Sort")));
    }
  }
}
