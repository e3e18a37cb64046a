package com.example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.util.List;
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
