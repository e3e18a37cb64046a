package dev.lockstep.adapter.internal.file;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads the Parquet files that another program writes. */
class ParquetReadTest extends FileFixture {
  /** Columns that repeat and columns that do not, with scattered NULLs and runs of them. */
  private static final String MIXED =
      """
      SELECT i::INTEGER AS narrow, (hash(i) >> 1)::BIGINT * (1 - i % 2 * 2) AS wide,
        CASE WHEN i % 7 > 0 THEN i % 5 END AS few, CASE WHEN i > 2500 THEN i / 8 END AS late,
        (i / 4)::REAL AS single, CASE WHEN i % 3 > 0 THEN i % 2 = 0 END AS truth,
        CASE WHEN i % 11 > 0 THEN 'kéy number ' || i % 13 END AS label, 'row' || i AS "unique",
        (i / 100 - 9)::DECIMAL(9, 2) AS small, (i % 9 * -1234567.891)::DECIMAL(30, 3) AS large,
        NULL::INTEGER AS nothing
      FROM range(5000) AS t(i)""";

  private String copy(String query, String options) {
    DuckDb.run(
        "COPY (%s) TO '%s' (FORMAT parquet, %s)"
            .formatted(query, folder.resolve("data.parquet"), options));
    return "data.parquet";
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COMPRESSION snappy",
        "COMPRESSION gzip, ROW_GROUP_SIZE 2048",
        "COMPRESSION zstd, PARQUET_VERSION v2",
        "COMPRESSION lz4_raw, DICTIONARY_SIZE_LIMIT 0",
        "COMPRESSION brotli",
        "COMPRESSION uncompressed, PARQUET_VERSION v2, DICTIONARY_SIZE_LIMIT 0"
      })
  void readsEveryCodecAndEncoding(String options) {
    assertIterableEquals(DuckDb.run(MIXED), rows(open(copy(MIXED, options))));
  }

  @Test
  void readsEveryTypeAndLeavesOutLists() {
    String query =
        """
        SELECT [1, 2] AS list, (-8)::TINYINT AS a, 200::UTINYINT AS b, 4000000000::UINTEGER AS c,
          18446744073709551615::UBIGINT AS d, DATE '1969-12-31' AS e, TIME '01:02:03.5' AS f,
          TIMESTAMP_MS '2024-01-31 01:02:03.123' AS g, TIMESTAMP '1901-01-31 01:02:03.123456' AS h,
          TIMESTAMP_NS '2024-01-31 01:02:03.123456789' AS i, MAP {1: 2} AS map,
          UUID '123e4567-e89b-12d3-a456-426614174000' AS j, '\\xFF'::BLOB AS k,
          {'x': 1, 'inner': {'y': NULL::INTEGER, 'z': [3]}} AS s""";
    assertThat(
        show(open(copy(query, "COMPRESSION snappy"))),
        is(
            """
            a TINYINT, b SMALLINT, c BIGINT, d DECIMAL(20, 0), e DATE, f TIME, g TIMESTAMP(3), \
            h TIMESTAMP(6), i TIMESTAMP(9), j VARCHAR, k VARBINARY, s.x INTEGER, s.inner.y INTEGER
            -8|200|4000000000|18446744073709551615|1969-12-31|01:02:03.500|2024-01-31 01:02:03.123|\
            1901-01-31 01:02:03.123456|2024-01-31 01:02:03.123456789|\
            123e4567-e89b-12d3-a456-426614174000|ff|1|NULL"""));
  }

  @Test
  void onlyTimesWithoutAZoneTakeTheConnections() {
    copy(
        "SELECT TIMESTAMP '2024-07-01 12:00' AS a, TIMESTAMPTZ '2024-07-01 12:00:00+00' AS b",
        "COMPRESSION snappy");
    long instant = 1_719_828_000_000_000L;
    for (String zone : List.of("Europe/Paris", "+02:00")) {
      Source source = tables(ZoneId.of(zone)).open("data.parquet", null, Map.of());
      assertThat(
          rows(source, PlainRequest.of(source, new TimeRange(instant, instant), Map.of())),
          contains("2024-07-01 10:00:00.000000|2024-07-01 12:00:00.000000"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"America/New_York", "Asia/Tokyo", "-05:00"})
  void infinityStaysAtTheEndInEveryZone(String zone) {
    copy(
        "SELECT t::TIMESTAMP AS a, t::TIMESTAMP_NS AS b FROM (VALUES ('-infinity'), ('infinity')) v(t)",
        "COMPRESSION snappy");
    Source source = tables(ZoneId.of(zone)).open("data.parquet", null, Map.of());
    assertThat(source.isOrdered(), is(true));
    try (BatchReader reader = source.read(PlainRequest.all(source))) {
      Batch rows = reader.next();
      for (int column = 0; column < 2; column++) {
        assertThat(rows.column(column).get(0), is(-Long.MAX_VALUE));
        assertThat(rows.column(column).get(1), is(Long.MAX_VALUE));
      }
    }
  }

  @Test
  void aFileThatIsOverwrittenGivesOldRowsOrAnError() throws IOException {
    String query = "SELECT i + %s AS v FROM range(8192) AS t(i)";
    String options = "COMPRESSION uncompressed, ROW_GROUP_SIZE 2048";
    Path path = folder.resolve("data.parquet");
    byte[] other = Files.readAllBytes(folder.resolve(copy(query.formatted(1), options)));
    PlainRequest request = new PlainRequest(List.of(0), TimeRange.ALL, Map.of(), 2048, 1);
    try (BatchReader reader = open(copy(query.formatted(0), options)).read(request)) {
      reader.next();
      Files.move(folder.resolve(file("new", other)), path, StandardCopyOption.ATOMIC_MOVE);
      assertThat(reader.next().column(0).get(0), is(2048L));
    }
    try (BatchReader reader = open(copy(query.formatted(0), options)).read(request)) {
      reader.next();
      Files.write(path, other);
      assertThat(failure(reader::next), containsString("it changed while the query"));
    }
  }

  @Test
  void longDictionariesOutlastTheirStrings() {
    String query = "SELECT repeat('x', 500) || i % 20000 AS s FROM range(60000) AS t(i)";
    List<String> rows =
        rows(
            open(
                copy(
                    query,
                    "DICTIONARY_SIZE_LIMIT 100000, STRING_DICTIONARY_PAGE_SIZE_LIMIT 20000000")));
    for (int row = 0; row < 60_000; row++) {
      assertThat(rows.get(row).substring(500), is(String.valueOf(row % 20_000)));
    }
  }

  @Test
  void intervalsAreDurationsOrMonths() {
    copy(
        "SELECT INTERVAL '2 days 1.5 seconds' AS a, INTERVAL '14 months' AS b, INTERVAL '1 month 1 day' AS c",
        "COMPRESSION snappy");
    assertThat(
        show(open("data.parquet")),
        is(
            "a DURATION, b MONTHS, c VARBINARY\n2 days 00:00:01.500|14 months|010000000100000000000000"));
  }

  @Test
  void optionsMakeATimeOfANumber() {
    copy("SELECT 'x'::BLOB AS b, 1706742245 AS n", "COMPRESSION snappy");
    assertThat(
        show(open("data.parquet", "time_column", "n", "epoch_unit", "s", "types", "b VARCHAR")),
        is("b VARCHAR, n TIMESTAMP(3)\nx|2024-01-31 23:04:05.000"));
    assertThat(times("data.parquet", "UTC", "time_column", "n"), is("2024-01-31 23:04:05"));
    copy("SELECT 5 AS n", "COMPRESSION snappy");
    assertThat(
        failure(() -> open("data.parquet", "time_column", "n")), containsString("epoch_unit"));
  }

  @Test
  void statisticsPruneRowGroups() {
    String query =
        "SELECT make_timestamp(%s) AS ts, 'k' || i // 2048 AS k, i FROM range(8192) AS t(i)";
    for (String time : List.of("i", "8191 - i")) {
      Source source = open(copy(query.formatted(time), "ROW_GROUP_SIZE 2048"));
      assertThat(source.isOrdered(), is(time.equals("i")));
      assertThat(count(source, new TimeRange(2048, 4095), Map.of()), is(2048));
      assertThat(count(source, new TimeRange(2047, 4096), Map.of()), is(3 * 2048));
      assertThat(count(source, TimeRange.ALL, Map.of(1, Set.of("k1", "z"))), is(2048));
      assertThat(count(source, TimeRange.ALL, Map.of(2, Set.of(0L, 8191L))), is(2 * 2048));
    }
  }

  @Test
  void rowGroupsInOrderDoNotProveThatTheirRowsAre() {
    String query = "SELECT make_timestamp(%s) AS ts FROM range(4096) AS t(i)";
    assertThat(
        open(copy(query.formatted("i"), "ROW_GROUP_SIZE 2048")).cuts(2), is(new long[] {2048}));
    String swapped = query.formatted("CASE WHEN i = 4000 THEN 3000 ELSE i END");
    assertThat(open(copy(swapped, "ROW_GROUP_SIZE 2048")).isOrdered(), is(false));
  }

  @Test
  void manyDistinctTextsOutlastTheirDictionaries() {
    String query = "SELECT repeat('x', 500) || i AS s FROM range(40000) AS t(i)";
    List<String> rows = rows(open(copy(query, "ROW_GROUP_SIZE 20480")));
    for (int row = 0; row < 40_000; row++) {
      assertThat(rows.get(row).substring(500), is(String.valueOf(row)));
    }
  }

  @Test
  void damagedFilesAreNamed() throws IOException {
    byte[] whole = Files.readAllBytes(folder.resolve(copy("SELECT 1", "COMPRESSION snappy")));
    Source source = open("data.parquet");
    file("data.parquet", Arrays.copyOf(whole, whole.length - 1));
    assertThat(failure(() -> rows(source)), containsString("it changed while the query"));
    assertThat(
        failure(() -> open("data.parquet")), containsString("data.parquet: it has no footer"));
    assertThat(failure(() -> open(file("a.parquet", "a,b\n"))), containsString("not a Parquet"));
    assertThat(failure(() -> open(file("b.parquet", "PAR1"))), containsString("truncated"));
  }

  private static int count(Source source, TimeRange range, Map<Integer, Set<Object>> keys) {
    return rows(source, PlainRequest.of(source, range, keys)).size();
  }
}
