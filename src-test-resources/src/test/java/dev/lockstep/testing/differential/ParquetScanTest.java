package dev.lockstep.testing.differential;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Scans that pass over row groups, pages and rows, or answer from footers. The expected rows come
 * from a table in DuckDB's memory, so no statistics of a file have a part in them.
 */
class ParquetScanTest {
  private static final String ROWS =
      """
      CREATE TABLE t AS SELECT
        TIMESTAMP '2024-01-02' + (i // 3) * INTERVAL 1 SECOND AS ts,
        i AS id,
        CASE WHEN hash(i, 1) % 9 > 0 THEN 'k' || (i // 3000 + hash(i, 2) % 20) END AS k,
        CASE WHEN i NOT BETWEEN 4096 AND 6143 THEN (hash(i, 3) % 50)::INT - 9 END AS n,
        CASE WHEN i = 7777 THEN 'NaN'::DOUBLE WHEN i % 7 > 0 THEN (i // 100) / 8 - 2 END AS x,
        (i // 40 * 0.25)::DECIMAL(9, 2) AS d,
        CASE WHEN i % 11 > 0 THEN 'note ' || i END AS note
      FROM range(13000) r (i)""";

  private static final List<String> TESTS =
      List.of(
          "id > #00",
          "id BETWEEN #00 AND 9000",
          "id = #1",
          "id IN (#, #00, 12999)",
          "id < #.5",
          "k = 'k#'",
          "k LIKE 'k#%'",
          "k IN ('k#', 'k3', 'none')",
          "k > 'k#'",
          "k IS NULL",
          "coalesce(k, 'k#') = 'k#'",
          "n = #",
          "n <> #",
          "n IS NULL",
          "(n < -8 OR n IS NULL)",
          "(n > # OR n < -7)",
          "x > #",
          "x <= #",
          "# < x",
          "x = 1.5",
          "d >= #.25",
          "d = #",
          "CAST(n AS DOUBLE) > #",
          "note = 'note #'",
          "note IS NULL",
          "id + n < #00",
          "ts >= TIMESTAMP '2024-01-02 00:1#:00'",
          "ts < TIMESTAMP '2024-01-02 00:4#:07'",
          "ts = TIMESTAMP '2024-01-02 00:11:22'");

  private static final List<String> QUERIES =
      List.of(
          "SELECT count(*), sum(d), avg(n), max(ts) FROM t %s",
          "SELECT count(*), count(n), min(n), max(id), min(k), max(k), min(x), max(d) FROM t %s",
          "SELECT count(k), min(ts), max(ts), max(x), min(note) FROM t %s",
          "SELECT k, sum(id), sum(d), count(note), max(ts) FROM t %s GROUP BY k ORDER BY k",
          "SELECT k, sum(n), count(x) FROM t %s GROUP BY k ORDER BY k",
          "SELECT ts, id, k, n, x, d, note FROM t %s ORDER BY id LIMIT 30",
          "SELECT id, x FROM t %s ORDER BY x DESC NULLS LAST, id LIMIT 5",
          "SELECT id, n FROM t %s ORDER BY n NULLS FIRST, id DESC LIMIT 7",
          "SELECT id, k FROM t %s ORDER BY k, id LIMIT 3");

  private static final Pattern SCANNED = Pattern.compile("ColumnarScan.*rows=(\\d+)");

  @TempDir Path folder;

  private final Random random = new Random(Long.getLong("seed", 1));

  @Test
  void drawnFiltersLoseNoRowInAnyLayout() throws SQLException {
    List<String> layouts =
        List.of(
            "COPY t TO '@/t.parquet' (ROW_GROUP_SIZE 2048)",
            "COPY (FROM t ORDER BY hash(id // 500), id) TO '@/t.parquet' (ROW_GROUP_SIZE 2048, PARQUET_VERSION v2)",
            "COPY (SELECT *, id % 3 AS part FROM t) TO '@/t' (FORMAT parquet, PARTITION_BY part, ROW_GROUP_SIZE 2048)",
            "COPY (SELECT *, id // 5000 AS part FROM t) TO '@/t' (FORMAT parquet, PARTITION_BY part, COMPRESSION zstd)");
    try (DuckDbOracle oracle = new DuckDbOracle()) {
      oracle.run(ROWS);
      for (String layout : layouts) {
        Path own = folder.resolve("layout-" + layouts.indexOf(layout));
        assertThat(own.toFile().mkdir(), is(true));
        oracle.run(layout.replace("@", own.toString()));
        try (Connection lockstep = connect(own, 3)) {
          for (int draw = 0; draw < Integer.getInteger("queries", 40); draw++) {
            String query = QUERIES.get(draw % QUERIES.size());
            oracle.check(
                lockstep,
                query.formatted(draw < QUERIES.size() ? "" : "WHERE " + condition(1 + draw % 2)));
          }
        }
      }
    }
  }

  private String condition(int parts) {
    return random
        .ints(parts, 0, TESTS.size())
        .mapToObj(TESTS::get)
        .map(test -> test.replace("#", "" + random.nextInt(test.startsWith("ts") ? 10 : 45)))
        .collect(Collectors.joining(" AND "));
  }

  @Test
  void footersAndDictionariesSpareRows() throws SQLException {
    try (DuckDbOracle oracle = new DuckDbOracle();
        Connection lockstep = connect(folder, 1)) {
      oracle.run(ROWS + "; COPY t TO '" + folder + "/t.parquet' (ROW_GROUP_SIZE 2048)");
      Map<String, Integer> scanned =
          Map.of(
              "SELECT count(*), count(n), min(n), max(ts), max(d), min(k) FROM t",
              0,
              "SELECT count(x), max(x) FROM t",
              2048,
              "SELECT count(*) FROM t WHERE ts >= TIMESTAMP '2024-01-02 00:00:01'",
              2045,
              "SELECT sum(n) FROM t WHERE id > 12500",
              712,
              "SELECT sum(id) FROM t WHERE d * 4 = 100",
              40,
              "SELECT sum(id) FROM t WHERE n + 1 IS NULL",
              2048,
              "SELECT id FROM t ORDER BY d, id LIMIT 3",
              2048);
      for (Map.Entry<String, Integer> query : scanned.entrySet()) {
        String sql = query.getKey();
        oracle.check(lockstep, sql);
        assertThat(sql, scannedRows(lockstep, sql), is(query.getValue()));
      }
      // The dictionary has a zero, which the query never divides by.
      oracle.check(lockstep, "SELECT count(*) FROM t WHERE n <> 0 AND mod(60, n) = 0");
      assertThrows(
          SQLException.class,
          () -> EnginePair.rows(lockstep, "SELECT count(*) FROM t WHERE mod(60, n) = 0"));
    }
  }

  /** The first page of the times is damaged. */
  @Test
  void timesAreLeftUnread() throws SQLException, IOException {
    Path file = folder.resolve("t.parquet");
    try (DuckDbOracle oracle = new DuckDbOracle();
        Connection lockstep = connect(folder, 2)) {
      oracle.run(ROWS + "; COPY t TO '" + file + "' (ROW_GROUP_SIZE 2048)");
      byte[] bytes = Files.readAllBytes(file);
      Arrays.fill(bytes, 4, 40, (byte) 0xFF);
      Files.write(file, bytes);
      oracle.check(lockstep, "SELECT min(ts), max(ts), count(ts) FROM t");
      oracle.check(lockstep, "SELECT k, sum(n) FROM t GROUP BY k ORDER BY k");
      assertThrows(SQLException.class, () -> EnginePair.rows(lockstep, "SELECT ts FROM t"));
    }
  }

  /** Pyarrow wrote pages of 100 rows, and left the NaN of row 50 out of its bounds. */
  @Test
  void pageIndexesSparePages() throws SQLException {
    Path file = Path.of("../adapter/src/test/resources/pyarrow/paged.parquet").toAbsolutePath();
    try (DuckDbOracle oracle = new DuckDbOracle();
        Connection lockstep = connect(file.getParent(), 2)) {
      oracle.run("CREATE TABLE paged AS FROM '" + file + "'");
      Map<String, Integer> scanned =
          Map.of(
              "n BETWEEN 1250 AND 1310", 200,
              "n < 10", 300,
              "n IS NULL", 200,
              "x < 30", 200,
              "x > 499", 2000,
              "k = 'k5' AND n > 1400", 100,
              "ts > TIMESTAMPTZ '2024-01-02 00:30:00Z' AND n <> 1999", 199);
      for (Map.Entry<String, Integer> test : scanned.entrySet()) {
        String sql = "SELECT n, x, k FROM paged WHERE " + test.getKey();
        oracle.check(lockstep, sql);
        assertThat(sql, scannedRows(lockstep, sql), is(test.getValue()));
      }
    }
  }

  private static Connection connect(Path directory, int threads) throws SQLException {
    return DriverManager.getConnection(
        "jdbc:lockstep:threads=" + threads + ";directory=" + directory);
  }

  private static int scannedRows(Connection lockstep, String sql) throws SQLException {
    Matcher scan = SCANNED.matcher(EnginePair.rows(lockstep, "EXPLAIN ANALYZE " + sql).toString());
    assertThat(scan.find(), is(true));
    return Integer.parseInt(scan.group(1));
  }
}
