package dev.lockstep.spark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** One day of seeded market events in Parquet files, as the views trades and quotes. */
final class ParquetMarket {
  /** Zipf's law over 1,000 symbols, by the inverse of the harmonic series: the first has 13%. */
  static final String ZIPF = "least(999, floor(exp(rand(%d) * 7.485 - 0.577) - 0.5))";

  static final String HALF_IN_ONE = "greatest(0, floor(rand(%d) * 1998) - 998)";

  private ParquetMarket() {}

  /** Writes a fifth as many trades as quotes, unless they exist. The symbol is an expression. */
  static void create(SparkSession session, Path folder, long quotes, String symbol) {
    write(session, folder.resolve("quotes"), quotes, symbol.formatted(1), "bid");
    write(session, folder.resolve("trades"), quotes / 5, symbol.formatted(2), "price");
  }

  /** Replaces the views with files of the same rows in no order. */
  static void scramble(SparkSession session, Path folder) {
    for (String name : List.of("quotes", "trades")) {
      Dataset<Row> rows =
          session.sql("SELECT /*+ REPARTITION(2) */ * FROM " + name + " SORT BY hash(ts)");
      store(rows, folder.resolve(name));
    }
  }

  private static void write(
      SparkSession session, Path folder, long rows, String symbol, String price) {
    long gap = Duration.ofDays(1).toNanos() / 1000 / rows;
    Dataset<Row> events =
        session
            .range(0, rows, 1, 2)
            .selectExpr(
                "timestamp_micros(1704153600000000 + id * %d + floor(rand(%d) * %d)) AS ts"
                    .formatted(gap, rows, gap),
                "concat('S', lpad(" + symbol + ", 4, '0')) AS sym",
                "floor(5000 + rand(3) * 45000) / 100d AS " + price);
    store(events, folder);
  }

  private static void store(Dataset<Row> rows, Path folder) {
    if (!Files.exists(folder.resolve("_SUCCESS"))) {
      rows.write().mode("overwrite").parquet(folder.toString());
    }
    rows.sparkSession()
        .read()
        .parquet(folder.toString())
        .createOrReplaceTempView(folder.getFileName().toString());
  }
}
