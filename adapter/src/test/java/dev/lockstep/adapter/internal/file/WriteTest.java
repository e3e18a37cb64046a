package dev.lockstep.adapter.internal.file;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Writes files that both Lockstep and DuckDB read back value for value. */
class WriteTest extends FileFixture {
  private static final List<Column> COLUMNS =
      List.of(
          new Column("label", Type.TEXT),
          new Column("ms", Type.timestamp(3)),
          new Column("us", Type.timestamp(6)),
          new Column("ns", Type.timestamp(9)),
          new Column("truth", Type.BOOLEAN),
          new Column("tiny", Type.TINYINT),
          new Column("whole", Type.INTEGER),
          new Column("big", Type.BIGINT),
          new Column("single", Type.REAL),
          new Column("wide", Type.DOUBLE),
          new Column("money", Type.decimal(12, 2)),
          new Column("huge", Type.decimal(38, 4)),
          new Column("day", Type.DATE),
          new Column("clock", Type.TIME),
          new Column("note", Type.TEXT),
          new Column("raw", Type.BINARY));

  private static final List<String> TEXTS =
      List.of("a", "", "NA", "NULL", " b ", "x,y", "say \"hi\"", "1\r\n2", "#3", "日本🙂", "=1+1");

  private static final List<Object[]> ROWS = rows();

  private static List<Object[]> rows() {
    Random random = new Random(1);
    List<Object[]> rows = new ArrayList<>();
    for (int row = 0; row < 500; row++) {
      Object[] values = {
        TEXTS.get(row % TEXTS.size()),
        random.nextLong() >> 22,
        random.nextLong() >> 12,
        random.nextLong() >> 1,
        (long) random.nextInt(2),
        (long) (byte) row,
        (long) random.nextInt(),
        random.nextLong(),
        (double) random.nextFloat(),
        row == 7 ? Double.NaN : Math.scalb(random.nextGaussian(), row - 250),
        BigDecimal.valueOf(random.nextInt(), 2),
        BigDecimal.valueOf(random.nextLong(), 4).multiply(BigDecimal.valueOf(1L << 60)),
        (long) random.nextInt(40_000) - 10_000,
        random.nextInt(86_400) * 1_000_001_000L % 86_400_000_000_000L,
        "note " + row,
        new byte[] {(byte) row, 0}
      };
      for (int column = 0; column < values.length; column++) {
        values[column] = row == 3 || random.nextInt(10) == 0 ? null : values[column];
      }
      rows.add(values);
    }
    return rows;
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "zstd", "gzip", "lz4_raw", "none"})
  void parquetKeepsTypesAndValues(String codec) {
    write("out.parquet", COLUMNS, ROWS, "compression", codec, "row_group_size", "300");
    Source source = open("out.parquet");
    assertThat(source.columns(), is(COLUMNS));
    assertIterableEquals(formatted(), rows(source));
    assertDuckDbReads("read_parquet('%s')".formatted(folder.resolve("out.parquet")), "hex(raw)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.csv", "out.tsv.gz", "out.csv.zst"})
  void csvKeepsValues(String name) {
    write(name, COLUMNS, ROWS);
    String types = "ms TIMESTAMP(3), single REAL, money DECIMAL(12, 2), huge DECIMAL(38, 4), ";
    assertIterableEquals(formatted(), rows(open(name, "types", types + "raw VARBINARY")));
  }

  @Test
  void duckDbReadsCsv() {
    write("out.csv", COLUMNS, ROWS, "nullstr", "?");
    assertDuckDbReads(
        """
        read_csv('%s', nullstr = '?', allow_quoted_nulls = false, types = {'ns': 'TIMESTAMP_NS',
          'single': 'REAL', 'money': 'DECIMAL(12, 2)', 'huge': 'DECIMAL(38, 4)', 'raw': 'VARCHAR'})
        """
            .formatted(folder.resolve("out.csv")),
        "raw");
  }

  /** Compares stored values, which DuckDB is asked to give in our own units. */
  private static void assertDuckDbReads(String table, String hex) {
    List<String> actual =
        DuckDb.run(
            """
            SELECT label, epoch_ms(ms), epoch_us(us), epoch_ns(ns), truth::INTEGER, tiny, whole,
              big, single::DOUBLE, wide, money, huge, day - DATE '1970-01-01', epoch_ns(clock),
              note, lower(%s)
            FROM %s"""
                .formatted(hex, table));
    List<String> expected = new ArrayList<>();
    for (Object[] row : ROWS) {
      expected.add(
          Arrays.stream(row)
              .map(v -> v instanceof byte[] ? Values.format(v, Type.BINARY, ZoneOffset.UTC) : v)
              .map(value -> value == null ? "NULL" : value.toString())
              .collect(Collectors.joining("|")));
    }
    assertIterableEquals(expected, actual);
  }

  private static List<String> formatted() {
    return ROWS.stream()
        .map(
            row ->
                IntStream.range(0, row.length)
                    .mapToObj(
                        i ->
                            row[i] == null
                                ? "NULL"
                                : Values.format(row[i], COLUMNS.get(i).type(), ZoneOffset.UTC))
                    .collect(Collectors.joining("|")))
        .toList();
  }

  @Test
  void parquetHasStatisticsAndItsOrder() throws IOException {
    List<Column> columns =
        List.of(
            new Column("ts", Type.timestamp(3)),
            new Column("k", Type.TEXT),
            new Column("v", Type.DOUBLE));
    List<Object[]> rows = new ArrayList<>();
    for (long row = 0; row < 70_000; row++) {
      rows.add(new Object[] {row, row % 10 == 0 ? null : "k" + row % 300, row - 5.0});
    }
    Path path = folder.resolve(write("out.parquet", columns, rows));
    assertThat(
        DuckDb.run(
            "SELECT stats_min_value, stats_max_value, stats_null_count FROM parquet_metadata('%s')"
                    .formatted(path)
                + " WHERE column_id > 0"),
        contains("k1|k99|7000", "-5.0|69994.0|0"));
    assertThat(
        DuckDb.run("SELECT count(DISTINCT k), sum(epoch_ms(ts) - v) FROM '%s'".formatted(path)),
        contains("270|350000.0"));
    // A source that had to read the times to learn their order would find the first page spoilt.
    byte[] bytes = Files.readAllBytes(path);
    bytes[100] ^= 1;
    assertThat(open(file("spoilt.parquet", bytes)).isOrdered(), is(true));
  }

  @Test
  void csvTimesCarryTheirOffsets() throws IOException {
    long[] times = {1_729_989_000_000L, 1_729_992_600_000L};
    tables(ZoneId.of("Europe/Paris"))
        .write(
            "out.csv",
            Map.of(),
            List.of(new Column("ts", Type.timestamp(3))),
            BatchReader.of(List.of(new Batch(2, new LongVector(times, null, 2)))));
    assertThat(
        Files.readString(folder.resolve("out.csv")),
        is("ts\n2024-10-27 02:30:00.000+02:00\n2024-10-27 02:30:00.000+01:00\n"));
  }

  @Test
  void forASpreadsheetTextIsNeverAFormula() throws IOException {
    List<Column> columns = List.of(new Column("@a", Type.TEXT), new Column("n", Type.BIGINT));
    write("out.csv", columns, List.<Object[]>of(new Object[] {"=1+1", -1L}), "spreadsheet", "true");
    assertThat(Files.readString(folder.resolve("out.csv")), is("\ufeff'@a,n\n'=1+1,-1\n"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.csv", "out.parquet"})
  void theOldFileStaysWholeUntilTheNewOneIs(String name) throws IOException {
    Path path = folder.resolve(file(name, "old"));
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-------"));
    int[] batches = {0};
    BatchReader failing =
        () -> {
          assertThat(path.toFile().length(), is(3L));
          assertThat(tables().list().keySet(), contains("out"));
          if (++batches[0] == 3) {
            throw new LockstepException(LockstepException.Code.CANCELLED, "stopped");
          }
          return new Batch(140_000, new LongVector(new long[140_000], null, 140_000));
        };
    List<Column> columns = List.of(new Column("v", Type.BIGINT));
    assertThat(failure(() -> tables().write(name, Map.of(), columns, failing)), is("stopped"));
    assertThat(Files.readString(path), is("old"));
    write(name, columns, List.of());
    assertThat(rows(open(name)).size(), is(0));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)), is("rw-------"));
    try (Stream<Path> left = Files.list(folder)) {
      assertThat(left.toList(), contains(path));
    }
  }

  @Test
  void badTargetsAreRefused() {
    file("folder.csv/a", "");
    assertThat(failure(() -> write("out", COLUMNS, ROWS)), containsString("(FORMAT csv)"));
    assertThat(failure(() -> write("folder.csv", COLUMNS, ROWS)), containsString("is a folder"));
    assertThat(failure(() -> write("no/out.csv", COLUMNS, ROWS)), containsString("no such file"));
    assertThat(
        failure(() -> write("out.parquet", COLUMNS, ROWS, "header", "true")),
        containsString("Unknown option 'header' for writing Parquet"));
  }
}
