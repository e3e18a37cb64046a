package dev.lockstep.session.internal;

import static dev.lockstep.session.internal.SessionSql.failure;
import static dev.lockstep.session.internal.SessionSql.run;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.sameInstance;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.rules.internal.Plan;
import dev.lockstep.session.internal.command.ParameterValue;
import dev.lockstep.session.internal.command.StatementOutcome;
import dev.lockstep.session.internal.listing.TableName;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the plan cache, parameters, batches, settings and limits. */
class SessionTest {
  private final Session session = Session.open(Map.of());

  @BeforeEach
  void fill() {
    run(session, "CREATE TABLE t (ts TIMESTAMP(3), v INT, day DATE)");
    run(session, "INSERT INTO t VALUES (1, 1, '2024-01-01'), (2, 2, '2024-01-02')");
  }

  @Test
  void keepsAPlanUntilOneOfItsOwnTablesChanges() {
    String sql = "SELECT sum(v) FROM t";
    Plan first = session.prepare(sql).plan();
    run(session, "CREATE TABLE other (v INT)");
    run(session, "INSERT INTO other VALUES (1)");
    assertThat(session.prepare(sql).plan(), sameInstance(first));
    run(session, "INSERT INTO t (v) VALUES (4)");
    assertThat(session.prepare(sql).plan(), not(sameInstance(first)));
    assertThat(run(session, sql), contains("7"));
  }

  @Test
  void aPreparedStatementFollowsItsTableAndKeepsItsSchema() {
    PreparedSql query = session.prepare("SELECT * FROM t");
    PreparedSql insert = session.prepare("INSERT INTO t (v) VALUES (?)");
    run(session, "CREATE OR REPLACE TABLE t (v TEXT)");
    run(session, "CREATE DATABASE elsewhere");
    run(session, "USE elsewhere");
    run(insert, integer(7));
    assertThat(run(query), contains("7"));
    run(session, "DROP TABLE main.t");
    assertThrows(LockstepException.class, () -> run(query));
  }

  @Test
  void planningStopsOnRequestAndLeavesNoTrace(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("f.csv"), "v\n" + "1\n".repeat(100_000));
    Session files = Session.open(Map.of("directory", folder.toString()));
    String sql = "SELECT count(*) FROM f";
    Cancellation cancellation = new Cancellation(Duration.ZERO);
    cancellation.cancel();
    assertThat(
        assertThrows(LockstepException.class, () -> files.prepare(sql, cancellation)).code(),
        is(LockstepException.Code.CANCELLED));
    Cancellation later = new Cancellation(Duration.ZERO);
    PreparedSql planned = files.prepare(sql, later);
    later.cancel();
    assertThat(run(planned), contains("100000"));
  }

  @Test
  void preparingChangesNothing() {
    session.prepare("DROP TABLE t");
    session.prepare("CREATE TABLE u AS SELECT 1 AS one");
    assertThat(session.tables("main"), contains(new TableName("main", "t", false)));
  }

  @Test
  void aRunningQueryKeepsItsRows() {
    StatementOutcome running = SessionSql.start(session.prepare("SELECT v FROM t"));
    run(session, "UPDATE t SET v = 9");
    run(session, "DROP TABLE t");
    assertThat(SessionSql.rows(running), contains("1", "2"));
  }

  @Test
  void anArgumentIsComparedExactly() {
    PreparedSql below = session.prepare("SELECT v FROM t WHERE v < ? LIMIT ?");
    assertThat(run(below, new ParameterValue(Type.DOUBLE, 1.25), integer(5)), contains("1"));
    assertThat(run(below, text("1.25"), new ParameterValue(Type.DOUBLE, 5.0)), contains("1"));
    assertThat(
        run(below, new ParameterValue(Type.decimal(3, 2), new BigDecimal("2.01")), integer(5)),
        contains("1", "2"));
    assertThat(run(below, integer(Long.MAX_VALUE), integer(5)), contains("1", "2"));
    assertThat(run(below, ParameterValue.NULL, integer(5)), empty());

    ParameterValue justAfterFirst = new ParameterValue(Type.timestamp(9), 1_000_001L);
    assertThat(run(session, "SELECT v FROM t WHERE ts >= ?", justAfterFirst), contains("2"));
    assertThat(
        run(session, "SELECT v FROM t WHERE day >= ?", text("2024-01-01 12:00:00")), contains("2"));
    run(session, "DELETE FROM t WHERE ts < ?", justAfterFirst);
    assertThat(run(session, "SELECT v FROM t"), contains("2"));
  }

  @Test
  void parametersKeepTheirPlacesAmongValuesAndExpressions() {
    run(session, "CREATE STABLE s (ts TIMESTAMP, a INT, b TEXT) TAGS (g INT)");
    run(
        session,
        "INSERT INTO c USING s TAGS (?) VALUES (?, CAST(? AS INT) + 1, ?)",
        integer(1),
        integer(2),
        integer(3),
        text("four"));
    run(
        session,
        "UPDATE c SET b = ?, a = a + ? WHERE a = ?",
        text("five"),
        integer(10),
        integer(4));
    assertThat(run(session, "SELECT g, a, b FROM s"), contains("1 14 five"));
  }

  @Test
  void aBatchOfInsertsIsStoredWholeOrNotAtAll() {
    PreparedSql insert = session.prepare("INSERT INTO t (v) VALUES (?)");
    Cancellation never = new Cancellation(Duration.ZERO);
    assertThrows(
        LockstepException.class,
        () -> insert.executeBatch(List.of(List.of(integer(3)), List.of(text("many"))), never));
    assertThat(
        insert.executeBatch(List.of(List.of(integer(3)), List.of(text("4"))), never),
        is(new long[] {1, 1}));
    assertThat(run(session, "SELECT v FROM t"), contains("1", "2", "3", "4"));
  }

  @Test
  void loadsBatchesByTheNamesOfTheirColumns() {
    List<Column> columns = List.of(new Column("V", Type.BIGINT));
    Batch good = new Batch(1, new LongVector(new long[] {3}, null, 1));
    Batch bad = new Batch(1, new DoubleVector(new double[] {3}, null, 1));
    assertThat(session.load("t", columns, BatchReader.of(List.of(good))), is(1L));
    assertThat(session.load("u", columns, BatchReader.of(List.of(good, good))), is(2L));
    assertThrows(
        LockstepException.class,
        () -> session.load("u", columns, BatchReader.of(List.of(good, bad))));
    assertThat(run(session, "SELECT sum(v), (SELECT count(*) FROM u) FROM t"), contains("6 2"));
  }

  @ParameterizedTest
  @CsvSource({
    "dialect, oracle",
    "timeZone, Mars/Olympus",
    "threads, 0",
    "memoryLimit, lots",
    "memoryLimit, 99999999999T",
    "directory, /no/such/folder",
    "model, /no/such/model.json"
  })
  void namesTheValueOfABadProperty(String name, String value) {
    assertThat(
        assertThrows(LockstepException.class, () -> Session.open(Map.of(name, value))).getMessage(),
        containsString(value));
  }

  @Test
  void readsSizesWithUnits() {
    assertThat(
        SessionSettings.defaults().with(Map.of("MEMORYLIMIT", "1.5 MiB")).resources().memoryLimit(),
        is(3L << 19));
  }

  @Test
  void runsLongChainsAndRefusesEndlessOnes() {
    assertThat(
        run(session, "SELECT v FROM t WHERE " + chain(1_200, i -> "v = " + (i + 2), " OR ")),
        contains("2"));
    for (String sql :
        List.of(
            "SELECT v FROM t WHERE " + chain(50_000, i -> "v = " + i, " OR "),
            "INSERT INTO t (v) VALUES (" + chain(50_000, i -> "1", " + ") + ")",
            chain(5_000, i -> "SELECT 1", " UNION "),
            "SELECT 1 FROM " + chain(500, i -> "t t" + i, " CROSS JOIN "),
            "SELECT " + "(".repeat(5_000) + "1" + ")".repeat(5_000),
            "SELECT '" + "x".repeat(1 << 24) + "'")) {
      assertThat(failure(session, sql).getMessage(), containsString("at most"));
    }
  }

  private static String chain(int length, IntFunction<String> link, String separator) {
    return IntStream.range(0, length).mapToObj(link).collect(Collectors.joining(separator));
  }

  private static ParameterValue integer(long value) {
    return new ParameterValue(Type.BIGINT, value);
  }

  private static ParameterValue text(String value) {
    return new ParameterValue(Type.TEXT, value);
  }
}
