package dev.lockstep.benchmarks;

import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.duckdb.DuckDBConnection;

/** DuckDB in memory. Symbols are an ENUM, and so dictionary-coded as in the other engines. */
final class DuckEngine extends JdbcEngine {
  private final WorkloadFiles files;

  DuckEngine(WorkloadFiles files, int threads) throws SQLException {
    super(connect(threads));
    this.files = files;
    String labels =
        Stream.concat(
                Arrays.stream(MarketGenerator.names())
                    .flatMap(name -> Stream.of(name, name.replace('S', 'X'))),
                Stream.of("V0", "V1", "V2", "V3"))
            .collect(Collectors.joining("', '", "'", "'"));
    execute("CREATE TYPE symbol AS ENUM (" + labels + ")");
    execute("SET temp_directory = '" + files.escapedFolder() + "/duckdb'");
  }

  static DuckDBConnection connect(int threads) throws SQLException {
    Properties settings = new Properties();
    settings.setProperty("threads", Integer.toString(threads));
    settings.setProperty("memory_limit", "6GB");
    settings.setProperty("autoinstall_known_extensions", "false");
    settings.setProperty("autoload_known_extensions", "false");
    return (DuckDBConnection) DriverManager.getConnection("jdbc:duckdb:", settings);
  }

  @Override
  public void load(WorkloadTable table) throws SQLException {
    String casts =
        table.symbols().stream()
            .map(column -> column + "::symbol AS " + column)
            .collect(Collectors.joining(", "));
    execute(
        "CREATE TABLE %s AS SELECT * %s FROM read_parquet(%s)"
            .formatted(
                table, casts.isEmpty() ? "" : "REPLACE (" + casts + ")", files.literal(table)));
  }
}
