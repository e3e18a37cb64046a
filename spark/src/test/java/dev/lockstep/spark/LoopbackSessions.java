package dev.lockstep.spark;

import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.SparkSession;

/** Makes sessions that listen on the loopback address alone, and serve no web pages. */
final class LoopbackSessions {
  static final Map<String, String> PRIVATE =
      Map.of(
          "spark.driver.host", "127.0.0.1",
          "spark.driver.bindAddress", "127.0.0.1",
          "spark.ui.enabled", "false",
          "spark.master.rest.enabled", "false",
          "spark.sql.session.timeZone", "UTC",
          "spark.sql.datetime.java8API.enabled", "true");

  private LoopbackSessions() {}

  /** Returns a session with views and settings of its own, on this JVM's one Spark context. */
  static SparkSession local() {
    SparkSession.Builder builder =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.sql.warehouse.dir", Path.of("target/warehouse").toUri().toString());
    PRIVATE.forEach(builder::config);
    return builder.getOrCreate().newSession();
  }
}
