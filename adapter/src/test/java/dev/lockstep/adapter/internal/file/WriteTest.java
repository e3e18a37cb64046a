package dev.lockstep.adapter.internal.file;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.io.OptionValues;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import java.io.IOException;
import java.io.UncheckedIOException;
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
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
    assertDuckDbReads(
        ROWS, "read_parquet('%s')".formatted(folder.resolve("out.parquet")), "hex(raw)");
  }

  @ParameterizedTest
  @CsvSource({"out.arrow, none", "out.feather, lz4", "out.arrows, zstd"})
  void arrowKeepsTypesAndValues(String name, String codec) {
    Source source = open(write(name, COLUMNS, ROWS, "compression", codec));
    assertThat(source.columns(), is(COLUMNS));
    assertIterableEquals(formatted(), rows(source));
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.parquet", "out.arrow"})
  void lengthsOfTimeKeepTheirTypes(String name) {
    List<Column> columns = List.of(new Column("d", Type.DURATION), new Column("m", Type.MONTHS));
    assertThat(
        show(open(write(name, columns, List.of(new Object[] {-1L, 0L}, new Object[2])))),
        is("d DURATION, m MONTHS\n-00:00:00.000000001|0 months\nNULL|NULL"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.csv", "out.jsonl", "out.parquet", "out.arrow"})
  void extremeValuesAreReadBack(String name) {
    List<Column> columns =
        List.of(
            new Column("ts", Type.timestamp(6)),
            new Column("day", Type.DATE),
            new Column("d", Type.DURATION),
            new Column("s", Type.TEXT));
    List<Object[]> rows =
        List.of(
            new Object[] {-Long.MAX_VALUE, (long) -Integer.MAX_VALUE, Long.MIN_VALUE, ""},
            new Object[] {-(1L << 58), -800_000L, -1L, "x".repeat(17 << 20)},
            new Object[] {1L << 58, 3_000_000L, 86_400_000_000_000L, "y"},
            new Object[] {Long.MAX_VALUE, (long) Integer.MAX_VALUE, Long.MAX_VALUE, "z"});
    Source source = open(write(name, columns, rows), "types", "day DATE, d INTERVAL");
    assertThat(source.columns(), is(columns));
    List<List<Object>> read = new ArrayList<>();
    try (BatchReader reader = source.read(PlainRequest.all(source))) {
      for (Batch next = reader.next(); next != null; next = reader.next()) {
        Batch batch = next;
        IntStream.range(0, batch.size())
            .forEach(
                row ->
                    read.add(
                        IntStream.range(0, 4)
                            .mapToObj(column -> batch.column(column).get(row))
                            .toList()));
      }
    }
    assertThat(read.equals(rows.stream().map(Arrays::asList).toList()), is(true));
  }

  /**
   * No guess about titles, units, footers or spaces may cost a file that we wrote a row or a name.
   */
  @Test
  void awkwardTextIsReadBack() {
    List<String> words =
        List.of(
            "Total",
            "```",
            "(3 rows)",
            "-",
            "[m]",
            "a",
            "b",
            "ts",
            "1 2",
            "3  4.5",
            "# x",
            "sep=;",
            "PAR1",
            "",
            "NA",
            "x;y",
            "unknown",
            "dd/mm/yyyy");
    List<Type> types = List.of(Type.TEXT, Type.TEXT, Type.BIGINT, Type.timestamp(6));
    Random random = new Random(1);
    List<Executable> checks = new ArrayList<>();
    for (int table = 0; table < Integer.getInteger("tables", 200); table++) {
      int width = 1 + random.nextInt(3);
      // A lone name in quotes would say that every field has them, and so that "NA" is NULL.
      List<String> names =
          List.of(
              List.of("a", "x y", "PAR1", "sep=;").get(random.nextInt(width == 1 ? 2 : 4)),
              "b",
              "ts");
      List<Column> columns =
          names.stream()
              .limit(width)
              .map(name -> new Column(name, types.get(random.nextInt(4))))
              .toList();
      List<Object[]> rows =
          Stream.generate(
                  () ->
                      columns.stream()
                          .map(
                              column ->
                                  random.nextInt(3) == 0
                                      ? null
                                      : column.type().equals(Type.TEXT)
                                          ? words.get(random.nextInt(words.size()))
                                          : (Object) (long) random.nextInt(100))
                          .toArray())
              .limit(random.nextInt(6))
              .toList();
      String name = write(table + ".csv", columns, rows);
      String declared =
          OptionValues.text(columns.stream().map(column -> column.type().toString()).toList());
      checks.add(
          () ->
              assertIterableEquals(
                  formatted(columns, rows), rows(open(name, "types", declared)), () -> text(name)));
      checks.add(
          () ->
              assertIterableEquals(
                  names.subList(0, columns.size()),
                  open(name).columns().stream().map(Column::name).toList(),
                  () -> text(name)));
    }
    assertAll(checks);
  }

  private String text(String name) {
    try {
      return Files.readString(folder.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void duckDbReadsJson() {
    // DuckDB takes a number in JSON through a double, which cannot hold the widest decimals.
    List<Object[]> rows = ROWS.stream().map(Object[]::clone).toList();
    rows.forEach(row -> row[11] = null);
    write("out.json", COLUMNS, rows, "array", "true");
    assertDuckDbReads(
        rows,
        """
      read_json('%s', columns = {label: 'VARCHAR', ms: 'TIMESTAMP', us: 'TIMESTAMP', ns: 'TIMESTAMP_NS',
        truth: 'BOOLEAN', tiny: 'TINYINT', whole: 'INT', big: 'BIGINT', single: 'REAL', wide: 'DOUBLE',
        money: 'DECIMAL(12, 2)', huge: 'DECIMAL(38, 4)', day: 'DATE', clock: 'TIME', note: 'VARCHAR',
        raw: 'VARCHAR'})"""
            .formatted(folder.resolve("out.json")),
        "raw");
  }

  @ParameterizedTest
  @ValueSource(strings = {"out.csv", "out.tsv.gz", "out.csv.zst", "out.jsonl", "out.json.gz"})
  void textKeepsValues(String name) {
    write(name, COLUMNS, ROWS);
    String types = "ms TIMESTAMP(3), single REAL, money DECIMAL(12, 2), huge DECIMAL(38, 4), ";
    assertIterableEquals(formatted(), rows(open(name, "types", types + "raw VARBINARY")));
  }

  @Test
  void duckDbReadsCsv() {
    write("out.csv", COLUMNS, ROWS, "nullstr", "?");
    assertDuckDbReads(
        ROWS,
        """
        read_csv('%s', nullstr = '?', allow_quoted_nulls = false, types = {'ns': 'TIMESTAMP_NS',
          'single': 'REAL', 'money': 'DECIMAL(12, 2)', 'huge': 'DECIMAL(38, 4)', 'raw': 'VARCHAR'})
        """
            .formatted(folder.resolve("out.csv")),
        "raw");
  }

  /** Compares stored values, which DuckDB is asked to give in our own units. */
  private static void assertDuckDbReads(List<Object[]> rows, String table, String hex) {
    List<String> actual =
        DuckDb.run(
            """
            SELECT label, epoch_ms(ms), epoch_us(us), epoch_ns(ns), truth::INTEGER, tiny, whole,
              big, single::DOUBLE, wide, money, huge, day - DATE '1970-01-01', epoch_ns(clock),
              note, lower(%s)
            FROM %s"""
                .formatted(hex, table));
    List<String> expected = new ArrayList<>();
    for (Object[] row : rows) {
      expected.add(
          Arrays.stream(row)
              .map(v -> v instanceof byte[] ? Values.format(v, Type.BINARY, ZoneOffset.UTC) : v)
              .map(value -> value == null ? "NULL" : value.toString())
              .collect(Collectors.joining("|")));
    }
    assertIterableEquals(expected, actual);
  }

  private static List<String> formatted() {
    return formatted(COLUMNS, ROWS);
  }

  private static List<String> formatted(List<Column> columns, List<Object[]> rows) {
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, row.length)
                    .mapToObj(
                        i ->
                            row[i] == null
                                ? "NULL"
                                : Values.format(row[i], columns.get(i).type(), ZoneOffset.UTC))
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
