package dev.lockstep.spark;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.apache.spark.SparkException;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks when tasks read their own times of Parquet files, and that the answer is the same. */
class TimeRangesIT {
  private static final long ROWS = 12_000;

  /** Each row but the first finds the one of a second before. */
  private static final String JOIN =
      "SELECT count(*), count(p.v), sum(d.v - p.v) FROM t d LT JOIN t p TOLERANCE 1s";

  private static final String ANSWER = "[[12000, 11999, 11999]]";

  private final SparkSession session = LoopbackSessions.local();
  @TempDir Path folder;

  @BeforeEach
  void configure() {
    session.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
    session.conf().set("spark.sql.files.openCostInBytes", 0);
    session.conf().set("spark.lockstep.partitions", 6);
    session.conf().set("spark.lockstep.batchSize", 32);
  }

  @ParameterizedTest
  @CsvSource({"true, 12000", "d.v < 2000 AND p.v < 2000, 2000", "d.ts < '1970-01-01 00:40', 2400"})
  void tasksShareEvenlyWhatTheFiltersLeaveAndReadLittleMore(String condition, long rows) {
    store(rows());
    String query =
        "SELECT d.v FROM t d JOIN t p ON p.ts BETWEEN d.ts - 1s AND d.ts WHERE " + condition;
    try (TaskLog log = new TaskLog(session)) {
      assertThat(LockstepSpark.sql(session, query).collectAsList(), hasSize((int) (2 * rows - 1)));
      assertThat(log.shuffledBytes(), is(0L));
      assertThat(log.scannedRows(), lessThan(2 * rows * 5 / 4));
      assertThat(log.rowsPerTask(), hasSize(6));
      assertThat(log.rowsPerTask().get(0), greaterThan(2 * rows / 6 * 3 / 4));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "spark.sql.parquet.outputTimestampType, TIMESTAMP_MILLIS, true",
    "spark.sql.parquet.outputTimestampType, INT96, false",
    "spark.sql.parquet.datetimeRebaseModeInWrite, LEGACY, false",
    "spark.sql.parquet.filterPushdown, false, false",
    "spark.sql.parquet.fieldId.read.enabled, true, false",
    "parquet.writer.version, v2, false",
    "parquet.filter.stats.enabled, false, false",
    "parquet.filter.columnindex.enabled, false, false",
    "spark.sql.files.openCostInBytes, 4000000, false",
    "spark.sql.codegen.wholeStage, false, true"
  })
  void followsTheSessionsSettings(String name, String value, boolean ranged) {
    session.conf().set(name, value);
    store(rows());
    check(ranged);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          SELECT v, ts FROM stored WHERE v >= 0                            | true
          SELECT `a.b` AS ts, ts AS `a.b`, v + 1 AS v FROM stored          | true
          SELECT ts + INTERVAL 1 HOUR AS ts, v FROM stored                 | false
          SELECT ts, v FROM stored WHERE rand() * v < 1e9                  | false
          SELECT ts, v FROM stored WHERE v >= (SELECT min(v) FROM stored)  | false
          SELECT ts, v FROM stored LIMIT 20000                             | false
          SELECT zoneless AS ts, v FROM stored                             | false
          """)
  void followsTheTimeThroughAView(String view, boolean ranged) {
    store(
        rows()
            .selectExpr(
                "*", "ts + INTERVAL 1 HOUR AS `a.b`", "CAST(ts AS TIMESTAMP_NTZ) AS zoneless"));
    session.table("t").createOrReplaceTempView("stored");
    session.sql(view).createOrReplaceTempView("t");
    check(ranged);
  }

  @Test
  void aTaskJoinsOrderedRowsAsItReadsThem() {
    store(rows());
    session.conf().set("spark.lockstep.partitions", 1);
    session.conf().set("spark.sql.parquet.columnarReaderBatchSize", 100);
    try (TaskLog log = new TaskLog(session)) {
      String query = "SELECT d.v, p.v FROM t d LT JOIN t p TOLERANCE 1s LIMIT 2";
      assertThat(
          SparkAnswers.of(LockstepSpark.sql(session, query)).toString(), is("[[0, null], [1, 0]]"));
      assertThat(log.scannedRows(), lessThan(ROWS / 4));
    }
  }

  @Test
  void filesMayLieAgainstTheOrderOfTime() {
    writer(rows().selectExpr("*", "9 - v DIV 1300 AS part"))
        .partitionBy("part")
        .parquet(folder + "/t");
    open();
    check(true);
  }

  @Test
  void rowsInNoOrderAreShuffled() {
    store(rows().orderBy(functions.expr("hash(v)")));
    check(false);
  }

  @Test
  void aCachedTableIsReadFromTheCache() {
    store(rows());
    session.table("t").cache();
    try {
      check(false);
    } finally {
      session.table("t").unpersist();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"v % 3", "v DIV 1000"})
  void foldersMayHoldKeysOrPeriods(String name) {
    writer(rows().selectExpr("*", name + " AS part").orderBy("part", "v"))
        .partitionBy("part")
        .parquet(folder + "/t");
    open();
    check(true);
  }

  @Test
  void aTimeThatOnlyFoldersNameIsShuffled() {
    writer(rows().selectExpr("date_trunc('HOUR', ts) AS ts", "v"))
        .partitionBy("ts")
        .parquet(folder + "/t");
    open();
    Dataset<Row> result =
        LockstepSpark.sql(session, "SELECT count(*) AS n FROM t INTERVAL(1h) ORDER BY n");
    assertThat(SparkAnswers.of(result).toString(), is("[[1200], [3600], [3600], [3600]]"));
    assertThat(SparkAnswers.cameFromTimeRanges(result), is(false));
  }

  @Test
  void aFileWithoutTheTimeHasNullTimes() {
    store(rows());
    writer(session.sql("SELECT 1L AS v")).mode("append").parquet(folder + "/t");
    open();
    assertThat(
        SparkAnswers.of(LockstepSpark.sql(session, JOIN)).toString(),
        is("[[12001, 11999, 11999]]"));
  }

  @Test
  void rowGroupsServeWhereThereIsNoIndexOfPages() throws SQLException, IOException {
    store(rows().coalesce(1));
    Files.createDirectory(folder.resolve("copy"));
    try (Connection local = DriverManager.getConnection("jdbc:lockstep:");
        Statement statement = local.createStatement()) {
      statement.execute(
          "COPY (SELECT * FROM '%s/t/*.parquet') TO '%s/copy/t.parquet' (row_group_size 200)"
              .formatted(folder, folder));
    }
    session.read().parquet(folder + "/copy").createOrReplaceTempView("t");
    check(true);
  }

  @Test
  void aBrokenFileIsLeftToSpark() throws IOException {
    store(rows());
    Files.writeString(folder.resolve("t/broken.parquet"), "not a Parquet file");
    open();
    SparkException failure = assertThrows(SparkException.class, () -> check(false));
    assertThat(failure.getMessage(), containsString("broken.parquet"));
    session.conf().set("spark.sql.files.ignoreCorruptFiles", true);
    open();
    check(false);
  }

  @Test
  void filtersMayLeaveNothing() {
    store(rows());
    Dataset<Row> result = LockstepSpark.sql(session, JOIN + " WHERE d.ts < '1960-01-01'");
    assertThat(SparkAnswers.of(result).toString(), is("[[0, 0, null]]"));
  }

  private Dataset<Row> rows() {
    return session.range(0, ROWS, 1, 2).selectExpr("timestamp_seconds(id) AS ts", "id AS v");
  }

  private static DataFrameWriter<Row> writer(Dataset<Row> rows) {
    return rows.write()
        .option("parquet.page.size.row.check.min", 1)
        .option("parquet.page.row.count.limit", 50);
  }

  private void store(Dataset<Row> rows) {
    writer(rows).parquet(folder + "/t");
    session.read().parquet(folder + "/t").createOrReplaceTempView("t");
  }

  private void open() {
    session
        .read()
        .schema("ts TIMESTAMP, v BIGINT")
        .parquet(folder + "/t")
        .createOrReplaceTempView("t");
  }

  private void check(boolean ranged) {
    Dataset<Row> result = LockstepSpark.sql(session, JOIN);
    assertThat(SparkAnswers.of(result).toString(), is(ANSWER));
    assertThat("read in time ranges", SparkAnswers.cameFromTimeRanges(result), is(ranged));
  }
}
