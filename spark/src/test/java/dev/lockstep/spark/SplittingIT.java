package dev.lockstep.spark;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks what Spark is asked to do: how much it reads and moves, and how evenly. */
class SplittingIT {
  private static final long QUOTES = 200_000;
  private static final String ASOF = "SELECT count(q.bid) FROM trades t LEFT ASOF JOIN quotes q";

  private static SparkSession session;

  @BeforeAll
  static void writeMarket(@TempDir Path folder) {
    session = LoopbackSessions.local();
    session.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
    session.conf().set("spark.lockstep.partitions", 12);
    ParquetMarket.create(session, folder, QUOTES, ParquetMarket.HALF_IN_ONE);
  }

  @Test
  void runsNoJobBeforeAnAction() {
    session.sql("SELECT DISTINCT ts, bid FROM quotes").createOrReplaceTempView("shuffled");
    try (TaskLog log = new TaskLog(session)) {
      Dataset<Row> result =
          LockstepSpark.sql(session, "SELECT s.bid FROM trades t ASOF JOIN shuffled s");
      assertThat(result.schema().simpleString(), is("struct<bid:double>"));
      assertThat(result.queryExecution().simpleString(), containsString("Lockstep"));
      assertThat(log.jobs(), is(0));
      assertThat(result.count(), is(QUOTES / 5));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ASOF,
        ASOF + " ON (sym)",
        "SELECT count(q.bid) FROM trades t SPLICE JOIN quotes q ON (sym)",
        "SELECT count(q.bid) FROM trades t ASOF FULL JOIN quotes q USING (sym, ts)",
        "SELECT count(a) FROM (SELECT avg(q.bid) a"
            + " FROM trades t LEFT WINDOW JOIN quotes q ON (sym) WINDOW_OFFSET(-1m, 1m))",
        "SELECT count(a) FROM (SELECT avg(bid) a FROM quotes PARTITION BY sym INTERVAL(1m))"
      })
  void keyWithHalfTheRowsUsesEveryTask(String query) {
    try (TaskLog log = new TaskLog(session)) {
      LockstepSpark.sql(session, query).collectAsList();
      List<Long> rows = log.rowsPerTask();
      assertThat(rows, hasSize(12));
      assertThat(rows.get(11), lessThan(rows.get(6) * 3 / 2));
      assertThat(rows.get(0), greaterThan(rows.get(6) / 2));
      assertThat(rows.stream().mapToLong(n -> n).sum(), lessThan(QUOTES * 13 / 10));
      assertThat("only samples reach the driver", log.resultBytes(), lessThan(QUOTES));
    }
  }

  @Test
  void timeFiltersReachBothScans() {
    try (TaskLog log = new TaskLog(session)) {
      LockstepSpark.sql(session, ASOF + " ON (sym) WHERE t.ts < '2024-01-02 06:00'")
          .collectAsList();
      // Each table is read twice, but only the first of its two files.
      assertThat(log.scannedRows(), lessThanOrEqualTo(QUOTES + QUOTES / 5));
    }
  }

  @Test
  void otherFiltersReachTheScan() {
    try (TaskLog log = new TaskLog(session)) {
      LockstepSpark.sql(session, "SELECT * FROM quotes WHERE bid > 600 OR sym IN ('T', 'U')")
          .count();
      assertThat(log.scannedRows(), is(0L));
    }
  }

  @Test
  void unusedColumnsAreNotRead() {
    session
        .sql("SELECT *, CAST(raise_error('read') AS INT) AS trap, array(bid) AS list FROM quotes")
        .createOrReplaceTempView("wide");
    assertThat(
        LockstepSpark.sql(session, "SELECT t.ts FROM trades t LEFT ASOF JOIN wide w ON (sym)")
            .count(),
        is(QUOTES / 5));
  }

  @Test
  void aggregatesShuffleOneRowForEachGroupAndTask() {
    try (TaskLog log = new TaskLog(session)) {
      String query = "SELECT sym, count(*), avg(bid), stddev_pop(bid) FROM quotes GROUP BY sym";
      assertThat(LockstepSpark.sql(session, query).count(), is(1000L));
      assertThat(log.rowsPerTask().stream().mapToLong(n -> n).sum(), lessThanOrEqualTo(2000L));
    }
  }
}
