package dev.lockstep.spark;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks names, types, settings and messages. */
class LockstepSparkIT {
  private final SparkSession session = LoopbackSessions.local();

  @BeforeEach
  void createTable() {
    session
        .sql("SELECT timestamp_seconds(id) AS ts, id % 2 AS k, id AS v FROM range(6)")
        .createOrReplaceTempView("t");
  }

  @Test
  void everyTypeSurvivesAShuffle(@TempDir Path folder) {
    Dataset<Row> table =
        session.sql(
            """
            SELECT * FROM VALUES
              (1, true, -128Y, 32767S, -9223372036854775808L, float(1.5), double('NaN'),
               -12345678901234567890.123456789, 'zażółć 😀', X'00FF', DATE'1600-02-03',
               TIMESTAMP'1969-12-31 23:59:59.999999', INTERVAL '1 02:03:04.000005' DAY TO SECOND,
               INTERVAL '1-2' YEAR TO MONTH),
              (2, false, 127Y, 0S, 9223372036854775807L, float(0), -0d, 0, '', X'', DATE'9999-12-31',
               TIMESTAMP'9999-12-31 00:00:00', INTERVAL '0' SECOND, INTERVAL '0' MONTH),
              (3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)
            """);
    table.coalesce(1).write().parquet(folder + "/types");
    for (Dataset<Row> form : List.of(table, session.read().parquet(folder + "/types"))) {
      form.createOrReplaceTempView("types");
      Dataset<Row> result = LockstepSpark.sql(session, "SELECT * FROM types ORDER BY col1");
      assertThat(result.schema().simpleString(), is(table.schema().simpleString()));
      assertThat(SparkAnswers.of(result), is(SparkAnswers.of(table)));
    }
  }

  /** Each file has a dictionary of its own, and the last column is only in the folders' names. */
  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc", "json"})
  void readsFilesAsSparkDoes(String format, @TempDir Path folder) {
    session
        .sql(
            """
            SELECT id, nullif('s' || (id * 7 + id DIV 5000) % 11, 's3') AS name,
              nullif(id % 13 / 8, 1) AS reading, 'p' || id DIV 5000 AS part FROM range(0, 20000, 1, 1)
            """)
        .write()
        .partitionBy("part")
        .format(format)
        .save(folder + "/files");
    Dataset<Row> files = session.read().format(format).load(folder + "/files");
    String query =
        "SELECT part, name, count(reading), sum(reading), sum(id) FROM files"
            + " WHERE part > 'p0' AND id >= 7000 GROUP BY part, name";
    for (Dataset<Row> view : List.of(files, files.where("id < 17000"))) {
      view.createOrReplaceTempView("files");
      SparkAnswers.assertSame(
          query,
          SparkAnswers.sorted(SparkAnswers.of(session.sql(query))),
          SparkAnswers.sorted(SparkAnswers.of(LockstepSpark.sql(session, query))));
    }
  }

  @Test
  void timesFollowTheSessionsZone() {
    session.conf().set("spark.sql.session.timeZone", "Asia/Shanghai");
    session.sql("SELECT TIMESTAMP_NTZ'2024-01-02 08:00:00' AS ts").createOrReplaceTempView("local");
    assertThat(
        text(
            "SELECT ts, CAST(ts AS TIMESTAMP(3)) + 1s FROM `local` WHERE ts = '2024-01-02 08:00:00'"),
        is("[[2024-01-02T00:00:00Z, 2024-01-02T00:00:01Z]]"));
  }

  @Test
  void findsTablesOfEveryKindInAnyCase(@TempDir Path folder) throws Exception {
    session.sql("CREATE DATABASE plant LOCATION '" + folder.toUri() + "'");
    try {
      session.table("t").withColumnRenamed("v", "a.b`c").write().saveAsTable("plant.readings");
      session.table("t").createGlobalTempView("everywhere");
      assertThat(
          text(
              """
              SELECT sum(r."a.b`c"), count(e.V), count(T.v) FROM Plant.READINGS r
              ASOF JOIN global_temp.everywhere e ASOF JOIN T ASOF JOIN spark_catalog.plant.readings
              """),
          is("[[15, 6, 6]]"));
    } finally {
      session.catalog().dropGlobalTempView("everywhere");
      session.sql("DROP DATABASE plant CASCADE");
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "expectedSpark", matches = ".+")
  void runsOnTheSparkThatTheBuildMeansToTry() {
    assertThat(session.version(), is(System.getProperty("expectedSpark")));
  }

  @Test
  void dialectIsASetting() {
    session.conf().set("spark.lockstep.dialect", "tdengine");
    assertThat(text("SELECT \"v\" FROM t LIMIT 1"), is("[[v]]"));
  }

  @Test
  void resultWorksWithSparkAndAsATable() {
    LockstepSpark.sql(session, "SELECT a.ts, b.v FROM t a LT JOIN t b ON (k)")
        .where("v IS NOT NULL")
        .createOrReplaceTempView("earlier");
    assertThat(text("SELECT sum(e.v) FROM t NEAREST JOIN earlier e"), is("[[6]]"));
    assertThat(session.sql("SELECT * FROM earlier JOIN t USING (ts)").count(), is(4L));
  }

  @Test
  void tableWithoutFilesIsEmpty(@TempDir Path folder) {
    session.read().schema("ts TIMESTAMP").parquet(folder.toString()).createOrReplaceTempView("e");
    assertThat(text("SELECT count(*), count(e.ts) FROM t ASOF JOIN e"), is("[[6, 0]]"));
    assertThat(text("SELECT count(*) FROM e ASOF JOIN e f"), is("[[0]]"));
    assertThat(text("SELECT ts, count(*) FROM e GROUP BY ts"), is("[]"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
          SELECT count(*) FROM t SESSION(ts, 1s)            | SESSION without PARTITION BY
          SELECT count(*) FROM t STATE_WINDOW(k)            | STATE_WINDOW without PARTITION BY
          SELECT * FROM t MATCH_RECOGNIZE (MEASURES A.v AS x PATTERN (A)) | MATCH_RECOGNIZE without PARTITION BY
          SELECT twa(v) FROM t INTERVAL(1s)                 | TWA
          SELECT csum(v) FROM t                             | CSUM without PARTITION BY
          SELECT lag(v) OVER (ORDER BY ts) FROM t           | OVER without PARTITION BY
          SELECT count(*) FROM t PARTITION BY k SLIMIT 1    | SLIMIT
          SELECT count(*) FROM t SAMPLE BY 1s ALIGN TO FIRST OBSERVATION | FIRST OBSERVATION
          SELECT * FROM t a, t b WHERE a.v <> b.v           | neither an equality nor a time
          SELECT (SELECT max(v) FROM t b WHERE b.v = a.v) FROM t a | subquery
          WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n < 3) SELECT * FROM r | RECURSIVE
          SELECT array_agg(v) AS vs FROM t GROUP BY k       | column vs is nested
          SELECT CAST(ts AS TIMESTAMP(9)) AS fine FROM t    | column fine is a TIMESTAMP(9)
          SELECT * FROM HOP(DATA => t, SLIDE => 1s, SIZE => 2s) | neither an equality nor a time
          SELECT * FROM long_sequence(3)                    | need Lockstep's driver
          SELECT * FROM t WHERE v = ?                       | no parameters
          SELECT * FROM missing                             | Line 1, column 15: Object 'missing' not found
          SELECT * FROM no.such                             | Line 1, column 15
          SELECT * FROM spark_catalog.a.b.c                 | Line 1, column 15
          SELECT * FROM `a b`.`c/d`                         | Line 1, column 15
          SELECT * FROM `c/d`                               | Line 1, column 15
          SELECT nothing FROM t                             | Line 1, column 8
          DROP TABLE t                                      | Line 1, column 1
          """)
  void refusesWhilePlanning(String query, String message) {
    assertThat(refusal(query), containsString(message));
  }

  @Test
  void refusesNestedColumnsAndStreams() {
    session.sql("SELECT ts, array(v) AS list FROM t").createOrReplaceTempView("nested");
    assertThat(
        refusal("SELECT * FROM nested"), containsString("list of nested, whose type is ARRAY"));
    session.readStream().format("rate").load().createOrReplaceTempView("ticks");
    assertThat(refusal("SELECT * FROM ticks"), containsString("ticks is a stream"));
  }

  @ParameterizedTest
  @CsvSource({"partitions, -1", "dialect, oracle", "memoryLimit, lots"})
  void refusesBadSettings(String name, String value) {
    session.conf().set("spark.lockstep." + name, value);
    assertThat(refusal("SELECT 1"), containsString(name + " is '" + value + "'"));
  }

  @Test
  void failureInATaskKeepsItsMessage() {
    Dataset<Row> result = LockstepSpark.sql(session, "SELECT 1 / k FROM t");
    Throwable cause = assertThrows(SparkException.class, result::collectAsList).getCause();
    assertThat(((LockstepException) cause).code(), is(Code.INVALID_VALUE));
  }

  private String text(String query) {
    return SparkAnswers.of(LockstepSpark.sql(session, query)).toString();
  }

  private String refusal(String query) {
    return assertThrows(LockstepException.class, () -> LockstepSpark.sql(session, query))
        .getMessage();
  }
}
