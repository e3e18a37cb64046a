package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.apache.calcite.adapter.jdbc.JdbcSchema;
import org.apache.calcite.runtime.Hook;
import org.junit.jupiter.api.Test;

/** Runs each example. */
class ExamplesTest {
  @Test
  void stockDriver() throws Exception {
    assertEquals(List.of(10.0, 11.0), WithStockDriver.quotesAtTrades("ABC"));
  }

  @Test
  void frameworks() throws Exception {
    assertEquals(List.of(10.5, 11.0), WithFrameworks.meanQuotes());
  }

  @Test
  void ownPlanner() throws Exception {
    assertEquals(List.of(10.0, 11.0), WithOwnPlanner.quotesAtTrades());
    assertEquals(List.of("market", "quotes"), WithOwnPlanner.origin());
  }

  @Test
  void volcanoAndADatabase() throws Exception {
    DataSource database = JdbcSchema.dataSource("jdbc:duckdb::memory:example", null, null, null);
    List<String> sent = new ArrayList<>();
    try (Connection connection = database.getConnection();
        Statement statement = connection.createStatement();
        Hook.Closeable listening = Hook.QUERY_PLAN.addThread((Consumer<String>) sent::add)) {
      statement.execute(
          """
          CREATE TABLE quotes (ts TIMESTAMP, sym VARCHAR, bid DOUBLE, ask DOUBLE);
          INSERT INTO quotes VALUES ('2024-01-02 09:30:03', 'ABC', 11, 12),
            ('2024-01-02 09:30:02', 'XYZ', 50, 51), ('2024-01-02 09:30:01', 'ABC', 10, 11)""");
      assertEquals(List.of(10.0, 11.0), WithVolcano.bidsAtOrders(database, "ABC"));
    }
    assertEquals(
        List.of("SELECT ts, sym, bid FROM quotes WHERE sym = 'ABC' ORDER BY ts"),
        sent.stream().map(sql -> sql.replace("\"", "").replace('\n', ' ')).toList());
  }

  @Test
  void arrays() throws Exception {
    long[] times = {0, 999_999_999, 1_000_000_000};
    assertEquals(List.of(1.5, 4.0), WithArrays.meansPerSecond(times, new double[] {1, 2, 4}));
  }

  @Test
  void bringsNoLoggingBackEndAndNoHadoop() {
    for (String resource :
        List.of(
            "META-INF/services/org.slf4j.spi.SLF4JServiceProvider",
            "org/slf4j/impl/StaticLoggerBinder.class",
            "org/apache/hadoop/conf/Configuration.class")) {
      assertNull(getClass().getClassLoader().getResource(resource), resource);
    }
  }
}
