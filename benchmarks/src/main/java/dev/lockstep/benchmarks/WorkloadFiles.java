package dev.lockstep.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.duckdb.DuckDBAppender;
import org.duckdb.DuckDBConnection;

/** The files from which every engine loads its tables. DuckDB writes them, once for each scale. */
final class WorkloadFiles {
  private static final int QUOTES = 10_000_000;
  private static final int TRADES = 2_000_000;

  private final Path folder;
  private final double scale;

  WorkloadFiles(Path root, double scale) {
    this.folder = root.toAbsolutePath().resolve("scale-" + scale);
    this.scale = scale;
  }

  Path folder() {
    return folder;
  }

  /** Returns the path of a table's Parquet file as a SQL literal. */
  String literal(WorkloadTable table) {
    return "'" + escapedFolder() + "/" + table + ".parquet'";
  }

  String escapedFolder() {
    return folder.toString().replace("'", "''");
  }

  /** Writes whichever of the files that some statements need are missing. */
  void prepare(List<String> statements) throws IOException, SQLException {
    String sql = String.join("\n", statements);
    List<String> missing = new ArrayList<>();
    for (WorkloadTable table : WorkloadTable.values()) {
      for (String file : List.of(table + ".parquet", table + ".csv")) {
        boolean loaded = file.endsWith(".parquet") && WorkloadTable.namedIn(sql).contains(table);
        if ((loaded || sql.contains("/" + file)) && !Files.exists(folder.resolve(file))) {
          missing.add(file);
        }
      }
    }
    if (!missing.isEmpty()) {
      System.err.println("Writing " + missing + " in " + folder);
      write(missing);
    }
  }

  private void write(List<String> files) throws IOException, SQLException {
    Files.createDirectories(folder);
    try (DuckDBConnection connection =
            DuckEngine.connect(Runtime.getRuntime().availableProcessors());
        Statement statement = connection.createStatement()) {
      statement.execute("SET temp_directory = '" + escapedFolder() + "/duckdb'");
      generate(connection, "quote_events", QUOTES, 1);
      generate(connection, "trade_events", TRADES, 2);
      statement.execute(
          "CREATE VIEW all_quotes AS SELECT ts, sym, price AS bid, round(price + (1 + hash(ts) % 5) / 100, 2) AS ask FROM quote_events");
      statement.execute(
          "CREATE VIEW all_trades AS SELECT *, (1 + hash(ts) % 1000)::BIGINT AS size FROM trade_events");
      for (WorkloadTable table : WorkloadTable.values()) {
        for (String format : List.of("parquet", "csv")) {
          if (files.contains(table + "." + format)) {
            statement.execute(
                "COPY (%s) TO '%s/unfinished' (FORMAT %s)"
                    .formatted(table.query(), escapedFolder(), format));
            Files.move(
                folder.resolve("unfinished"),
                folder.resolve(table + "." + format),
                StandardCopyOption.ATOMIC_MOVE);
          }
        }
      }
    }
  }

  private void generate(DuckDBConnection connection, String table, int rows, long seed)
      throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE " + table + " (ts TIMESTAMP, sym VARCHAR, price DOUBLE)");
    }
    MarketGenerator market = MarketGenerator.generate((int) (rows * scale), seed);
    String[] names = MarketGenerator.names();
    try (DuckDBAppender appender = connection.createAppender("main", table)) {
      for (int row = 0; row < market.times().length; row++) {
        appender
            .beginRow()
            .appendEpochMicros(market.times()[row])
            .append(names[market.symbols()[row]])
            .append(market.prices()[row])
            .endRow();
      }
    }
  }
}
