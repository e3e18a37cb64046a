package dev.lockstep.benchmarks;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The tables of the workload. Each is DuckDB's SQL over the two that {@link MarketGenerator}
 * generates.
 */
enum WorkloadTable {
  QUOTES("FROM all_quotes", "sym"),
  TRADES("FROM all_trades", "sym"),
  TRADES1K(evenSample("all_trades", 1000), "sym"),
  TRADES100(evenSample("all_trades", 100), "sym"),
  QUOTES100("FROM all_quotes ORDER BY ts LIMIT 100", "sym"),
  HALF_TRADES("FROM all_trades QUALIFY row_number() OVER (ORDER BY ts) % 2 = 0", "sym"),
  SHUFFLED_QUOTES("FROM all_quotes", "sym"),
  SHUFFLED_TRADES("FROM all_trades", "sym"),
  NOTED_QUOTES("SELECT ts, sym, bid, 'order-' || epoch_us(ts) AS note FROM all_quotes", "sym"),
  KEYED_QUOTES(
      "SELECT ts, sym, bid, "
          + keys()
          + ", CASE WHEN hash(ts, 5) % 10 > 0 THEN bid END AS patchy_bid FROM all_quotes",
      "sym",
      "venue"),
  KEYED_TRADES(
      "SELECT ts, sym, "
          + keys()
          + ", (hash(ts, 4) % 10000)::BIGINT AS device"
          + ", CASE WHEN hash(ts, 5) % 10 > 0 THEN sym END AS patchy_sym"
          + ", CASE WHEN sym[5]::INT % 2 = 0 THEN sym ELSE 'X' || sym[2:] END AS stranger"
          + " FROM all_trades",
      "sym",
      "venue",
      "patchy_sym",
      "stranger"),
  DEVICES(
      "SELECT ts, bid, (hash(ts, 4) % 10000)::BIGINT AS device FROM all_quotes WHERE hash(ts, 6) % 10 = 0");

  private final String query;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> symbols;

  WorkloadTable(String query, String... symbols) {
    this.query = query;
    this.symbols = List.of(symbols);
  }

  private static String keys() {
    return "1::BIGINT AS one, (hash(ts, 1) % 1000000)::BIGINT AS id, 'V' || hash(ts, 2) % 4 AS venue,"
        + " 'plant-7/line-3/sensor-' || hash(ts, 3) % 100000 AS name";
  }

  private static String evenSample(String table, int rows) {
    String step = "(count(*) OVER () // " + rows + ")";
    return "FROM "
        + table
        + " QUALIFY row_number() OVER (ORDER BY ts) % "
        + step
        + " = "
        + step
        + " // 2";
  }

  /** Returns the tables that a statement names, other than as part of a file's name. */
  static List<WorkloadTable> namedIn(String sql) {
    return Arrays.stream(values())
        .filter(table -> Pattern.compile("\\b" + table + "\\b(?!\\.)").matcher(sql).find())
        .toList();
  }

  String query() {
    return "FROM (" + query + ") ORDER BY " + (isSorted() ? "ts" : "hash(ts)");
  }

  /** Returns the text columns with few values, which the peers store as SYMBOL or ENUM. */
  List<String> symbols() {
    return symbols;
  }

  boolean isSorted() {
    return this != SHUFFLED_QUOTES && this != SHUFFLED_TRADES && this != NOTED_QUOTES;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
