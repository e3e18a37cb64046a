package dev.lockstep.spark;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.math.Quantiles;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;

/** Times Lockstep against several plain Spark SQL spellings of two queries, in one session. */
class SparkBenchmark {
  private static final long QUOTES = Long.getLong("quotes", 10_000_000);
  private static final int RUNS = Integer.getInteger("runs", 5);

  /** Only the spellings whose names match this are run. */
  private static final String ONLY = System.getProperty("only", ".*");

  private static final String Q2 =
      "SELECT count(q.bid), sum(q.bid) FROM trades t LEFT ASOF JOIN quotes q ON t.sym = q.sym";

  private static final String Q2_WINDOW =
      """
      SELECT count(bid), sum(bid) FROM (
        SELECT is_trade, last(bid, true) OVER (
          PARTITION BY sym ORDER BY place ROWS UNBOUNDED PRECEDING) bid
        FROM (SELECT unix_micros(ts) * 2 place, sym, bid, false is_trade FROM quotes
          UNION ALL SELECT unix_micros(ts) * 2 + 1, sym, NULL, true FROM trades))
      WHERE is_trade
      """;

  private static final String Q5 =
      """
      SELECT count(a), sum(a) FROM (SELECT t.ts, avg(q.bid) a
        FROM trades t LEFT WINDOW JOIN quotes q ON t.sym = q.sym WINDOW_OFFSET(-1s, 1s))
      """;

  private static final String Q5_BUCKETS =
      """
      SELECT count(a), sum(a) FROM (SELECT /*+ %s(t) */ t.us, avg(q.bid) a
        FROM (SELECT unix_micros(ts) us, sym,
          (unix_micros(ts) - 1000000) DIV 2000000 + next bucket
          FROM trades LATERAL VIEW explode(array(0, 1)) AS next) t
        JOIN quotes q ON t.sym = q.sym AND t.bucket = unix_micros(q.ts) DIV 2000000
          AND unix_micros(q.ts) BETWEEN t.us - 1000000 AND t.us + 1000000
        GROUP BY t.us)
      """;

  /** Spark has a faster hash table for one whole number, so the symbols are no part of the key. */
  private static final String Q5_HASHED =
      """
      SELECT count(a), sum(a) FROM (SELECT /*+ %s(t) */ t.us, avg(q.bid) a
        FROM (SELECT unix_micros(ts) us, sym,
          xxhash64(sym) DIV 2 + (unix_micros(ts) - 1000000) DIV 2000000 + next bucket
          FROM trades LATERAL VIEW explode(array(0, 1)) AS next) t
        JOIN quotes q ON t.bucket = xxhash64(q.sym) DIV 2 + unix_micros(q.ts) DIV 2000000
          AND unix_micros(q.ts) BETWEEN t.us - 1000000 AND t.us + 1000000
          AND t.sym BETWEEN q.sym AND q.sym
        GROUP BY t.us)
      """;

  private static final String Q5_WINDOW =
      """
      SELECT count(a), sum(a) FROM (
        SELECT is_trade, avg(bid) OVER (
          PARTITION BY sym ORDER BY us RANGE BETWEEN 1000000 PRECEDING AND 1000000 FOLLOWING) a
        FROM (SELECT unix_micros(ts) us, sym, bid, false is_trade FROM quotes
          UNION ALL SELECT unix_micros(ts), sym, NULL, true FROM trades))
      WHERE is_trade
      """;

  @Test
  void run() {
    Path folder = Path.of("target/data");
    SparkSession session = LoopbackSessions.local();
    session.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
    session.conf().set("spark.sql.shuffle.partitions", 16);
    ParquetMarket.create(session, folder.resolve(QUOTES + "-zipf"), QUOTES, ParquetMarket.ZIPF);
    compareBoth(session, "");
    ParquetMarket.scramble(session, folder.resolve(QUOTES + "-unordered"));
    compareBoth(session, "-unordered");
    if ("skew".matches(ONLY)) {
      ParquetMarket.create(
          session, folder.resolve(QUOTES + "-skewed"), QUOTES, ParquetMarket.HALF_IN_ONE);
      session.conf().set("spark.lockstep.partitions", 16);
      balance(session, "Q2", Q2);
      balance(session, "Q5", Q5);
      ParquetMarket.scramble(session, folder.resolve(QUOTES + "-skewed-unordered"));
      balance(session, "Q5-unordered", Q5);
    }
  }

  private static void compareBoth(SparkSession session, String layout) {
    compare(session, "Q2" + layout, Q2, Map.of("window", Q2_WINDOW));
    compare(
        session,
        "Q5" + layout,
        Q5,
        Map.of(
            "window", Q5_WINDOW,
            "buckets-broadcast", Q5_BUCKETS.formatted("BROADCAST"),
            "number-broadcast", Q5_HASHED.formatted("BROADCAST"),
            "number-hash", Q5_HASHED.formatted("SHUFFLE_HASH"),
            "buckets-hash", Q5_BUCKETS.formatted("SHUFFLE_HASH"),
            "buckets-merge", Q5_BUCKETS.formatted("MERGE")));
  }

  /** The spellings take turns, so that a slow spell of the machine hits them alike. */
  private static void compare(
      SparkSession session, String name, String query, Map<String, String> plain) {
    String ours = name + " lockstep";
    Map<String, Supplier<Dataset<Row>>> spellings = new TreeMap<>();
    spellings.put(ours, () -> LockstepSpark.sql(session, query));
    plain.forEach(
        (spelling, text) -> spellings.put(name + " " + spelling, () -> session.sql(text)));
    spellings.keySet().removeIf(spelling -> !spelling.matches(ONLY));
    if (spellings.isEmpty()) {
      return;
    }

    List<List<Object>> answer = SparkAnswers.of(LockstepSpark.sql(session, query));
    spellings.forEach((spelling, rows) -> check(session, spelling, rows, answer));
    ListMultimap<String, Double> seconds = ArrayListMultimap.create();
    for (int run = 0; run < RUNS; run++) {
      spellings.forEach((spelling, rows) -> seconds.put(spelling, time(rows)));
    }

    Map<String, Double> medians =
        new TreeMap<>(Maps.transformValues(seconds.asMap(), Quantiles.median()::compute));
    medians.forEach(
        (spelling, median) -> System.out.printf(Locale.ROOT, "%-32s %6.2f s%n", spelling, median));
    Double own = medians.remove(ours);
    if (own != null && !medians.isEmpty()) {
      double best = Collections.min(medians.values());
      System.out.printf(Locale.ROOT, "%s is %.1f times as fast as the best%n", name, best / own);
    }
  }

  /** Checks a spelling's answer, which also warms it up. */
  private static void check(
      SparkSession session, String name, Supplier<Dataset<Row>> query, List<List<Object>> answer) {
    try (TaskLog log = new TaskLog(session)) {
      SparkAnswers.assertSame(name, answer, SparkAnswers.of(query.get()));
      System.out.printf(Locale.ROOT, "%-32s %6.0f MB shuffled%n", name, log.shuffledBytes() / 1e6);
    }
  }

  /** Returns the seconds from text to rows. */
  private static double time(Supplier<Dataset<Row>> query) {
    long start = System.nanoTime();
    query.get().collectAsList();
    return (System.nanoTime() - start) / 1e9;
  }

  private static void balance(SparkSession session, String name, String query) {
    try (TaskLog log = new TaskLog(session)) {
      LockstepSpark.sql(session, query).collectAsList();
      List<Long> rows = log.rowsPerTask();
      System.out.printf(
          Locale.ROOT,
          "%s with half the rows in one key: %d tasks, least %d rows, median %d, most %d%n",
          name,
          rows.size(),
          rows.get(0),
          rows.get(rows.size() / 2),
          rows.get(rows.size() - 1));
    }
  }
}
