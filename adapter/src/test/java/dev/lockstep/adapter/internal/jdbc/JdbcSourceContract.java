package dev.lockstep.adapter.internal.jdbc;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.SourceContract;
import dev.lockstep.adapter.SourceOptions;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What a JDBC source must do on any database. */
@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class JdbcSourceContract extends SourceContract {
  static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  private int tables;

  abstract String url() throws Exception;

  /** Returns a query with the column {@code n} whose first row takes minutes. */
  abstract String slowQuery();

  /** Returns a source with more rows than can be held, of which the first thousand count from 1. */
  abstract Source endless() throws Exception;

  /** Returns the database's type for a clock's reading in microseconds. */
  String clockType() {
    return "TIMESTAMP(6)";
  }

  String timeOfDayType() {
    return "TIME(3)";
  }

  /** Returns each way in which the database stores times. */
  abstract List<DrawnColumn> timeColumns();

  /** Returns the kinds of column whose values a scan may be asked for. */
  abstract List<DrawnColumn> keyColumns();

  /** Returns a time as a value to bind for a column of the {@link #clockType}. */
  Object bound(long micros) {
    return Timestamps.toLocal(micros, 6, ZoneOffset.UTC);
  }

  Connection connect() throws Exception {
    return DriverManager.getConnection(url());
  }

  private record Options(Map<String, String> values, ZoneId zone) implements SourceOptions {
    @Override
    public Set<String> names() {
      return values.keySet();
    }

    @Override
    public Optional<String> find(String name) {
      return Optional.ofNullable(values.get(name));
    }

    @Override
    public String require(String name) {
      return find(name).orElseThrow();
    }

    @Override
    public Path path(String name) {
      return Path.of(require(name));
    }
  }

  Source open(ZoneId zone, Map<String, String> options) throws Exception {
    Map<String, String> all = new HashMap<>(options);
    all.putIfAbsent("url", url());
    return new JdbcSourceFactory().open(new Options(all, zone));
  }

  Source open(String table) throws Exception {
    return open(ZoneOffset.UTC, Map.of("table", table));
  }

  void execute(String... statements) throws Exception {
    try (Connection connection = connect();
        Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }

  @Override
  protected Source sourceOf(Batch rows) throws Exception {
    String table = "\"odd \"\"name\"\"; --\"";
    execute(
        "CREATE TABLE "
            + table
            + " (\"ts\" "
            + clockType()
            + ", \"label\" VARCHAR(20), \"id\" BIGINT,"
            + " \"reading\" DOUBLE PRECISION)");
    try (Connection connection = connect();
        PreparedStatement insert =
            connection.prepareStatement("INSERT INTO " + table + " VALUES (?, ?, ?, ?)")) {
      connection.setAutoCommit(false);
      // The rows go in backwards, so that only the database's ORDER BY can give them in order.
      for (int row = rows.size() - 1; row >= 0; row--) {
        insert.setObject(1, bound((Long) rows.column(0).get(row)));
        for (int column = 1; column < rows.width(); column++) {
          insert.setObject(column + 1, rows.column(column).get(row));
        }
        insert.addBatch();
      }
      insert.executeBatch();
      connection.commit();
    }
    return open("odd \"name\"; --");
  }

  /** Returns a source's rows as text, with times in a zone. */
  static List<String> print(Source source, ZoneId zone) {
    List<Integer> all = IntStream.range(0, source.columns().size()).boxed().toList();
    try (BatchReader reader = source.read(new Request(all, TimeRange.ALL, Map.of()))) {
      return toRows(reader).stream()
          .map(
              row ->
                  all.stream()
                      .map(
                          i ->
                              row.get(i) == null
                                  ? "NULL"
                                  : Values.format(row.get(i), source.columns().get(i).type(), zone))
                      .collect(Collectors.joining("|")))
          .toList();
    }
  }

  /**
   * Stores literals and a NULL in a column, and checks how they are read in Berlin.
   *
   * @param expected Lockstep's type, then each value as it is printed in UTC
   */
  void assertReads(String type, String literals, String... expected) throws Exception {
    String table = "kind" + tables++;
    execute(
        "CREATE TABLE " + table + " (v " + type + ")",
        "INSERT INTO " + table + " VALUES (" + literals.replace("; ", "), (") + "), (NULL)");
    Source source = open(BERLIN, Map.of("table", table));
    List<String> actual = new ArrayList<>(print(source, ZoneOffset.UTC));
    actual.add(0, source.columns().get(0).type().toString());
    assertThat(type, actual, is(Stream.concat(Stream.of(expected), Stream.of("NULL")).toList()));
  }

  List<String> query(ZoneId zone, String sql) throws Exception {
    return print(open(zone, Map.of("query", sql)), ZoneOffset.UTC);
  }

  @Test
  void theDatabaseAppliesTheRangeAndTheKeys() throws Exception {
    execute(
        "CREATE TABLE pushed (ts " + clockType() + " NOT NULL, k VARCHAR(30), n INT)",
        "INSERT INTO pushed VALUES ('1970-01-01 00:00:00', 'a', 1), ('1970-01-11 00:00:00', 'a', 2),"
            + " ('1970-01-11 00:00:00', 'b', 3), ('1970-01-21 00:00:00', 'a', 4)");
    long day = Duration.ofDays(1).toNanos() / 1000;
    Request request =
        new Request(
            List.of(2),
            new TimeRange(5 * day, 15 * day),
            Map.of(1, Set.of("a", "b') OR ('1' = '1")));
    assertThat(toRows(open("pushed").read(request)), equalTo(List.of(List.of(2L))));
  }

  @Test
  void aPushedFilterLosesNoRow() throws Exception {
    Random random = new Random(Long.getLong("seed", 1));
    for (DrawnColumn time : timeColumns()) {
      String table = "drawn" + tables++;
      execute(DrawnColumn.createTable(table, time, keyColumns(), random));
      for (String zone : List.of("UTC", "-09:30", "Europe/Berlin", "America/New_York")) {
        Source source = open(ZoneId.of(zone), Map.of("table", table, "timeColumn", "ts"));
        new PushedFilterCheck(time.type() + " in " + zone, source, random).run();
      }
    }
  }

  @Test
  void readsTheStandardTypes() throws Exception {
    assertReads("BOOLEAN", "TRUE; FALSE", "BOOLEAN", "true", "false");
    assertReads("BIGINT", "-9223372036854775807", "BIGINT", "-9223372036854775807");
    assertReads("DOUBLE PRECISION", "0.1; 1e300", "DOUBLE", "0.1", "1.0E300");
    assertReads("VARCHAR(9)", "'a '; ''", "VARCHAR", "a ", "");
    assertReads("DATE", "'2024-02-29'; '1500-01-01'", "DATE", "2024-02-29", "1500-01-01");
    assertReads(timeOfDayType(), "'01:02:03.456'", "TIME", "01:02:03.456");
  }

  /**
   * The clocks of New York, where the tests' JVM is, skipped the first time and repeated the last.
   */
  @Test
  void aClockIsReadInTheConnectionsZone() throws Exception {
    assertReads(
        clockType(),
        "'2024-03-10 02:30:00.000001'; '2024-07-01 12:00:00'; '2024-11-03 01:30:00'",
        "TIMESTAMP(6)",
        "2024-03-10 01:30:00.000001",
        "2024-07-01 10:00:00.000000",
        "2024-11-03 00:30:00.000000");
  }

  @Test
  void claimsOrderOnlyWhileItHolds() throws Exception {
    execute("CREATE TABLE growing (ts " + clockType() + ")");
    try (Connection connection = connect();
        PreparedStatement insert = connection.prepareStatement("INSERT INTO growing VALUES (?)")) {
      insert.setObject(1, bound(1_700_000_000_000_000L));
      insert.execute();
    }
    Source source = open("growing");
    assertThat(source.isOrdered(), is(true));
    execute("INSERT INTO growing VALUES (NULL)");
    assertThat(source.isCurrent(), is(false));
    assertThat(open("growing").isOrdered(), is(false));
  }

  @Test
  void findsATimeThatTheClocksSkipped() throws Exception {
    execute(
        "CREATE TABLE spring (ts " + clockType() + ")",
        "INSERT INTO spring VALUES ('2024-03-31 02:30:00')");
    Source source = open(BERLIN, Map.of("table", "spring"));
    long time = Timestamps.parse("2024-03-31 03:30:00", 6, BERLIN);
    assertThat(source.isOrdered(), is(false));
    assertThat(
        toRows(source.read(new Request(List.of(0), new TimeRange(time, time), Map.of()))),
        equalTo(List.of(List.of(time))));
  }

  @Test
  void takesAQueryAsItWouldBeTyped() throws Exception {
    for (String end : List.of(";", " ;; \n", " -- why?", "; -- it's done", " /* ; */ ; /* ? */")) {
      assertThat(end, query(BERLIN, "SELECT 'a;--?' AS t" + end), is(List.of("a;--?")));
    }
  }

  @Test
  void streamsAResultTooLargeToHoldAndLeavesItsRest() throws Exception {
    Source source = endless();
    try (BatchReader reader = source.read(new Request(List.of(0), TimeRange.ALL, Map.of()))) {
      assertThat(reader.next().column(0).get(999), is(1000L));
    }
  }

  @Test
  void stopsTheDatabaseWhenTheQueryStops() throws Exception {
    assertStops(slowQuery(), Duration.ofMillis(50));
  }

  void assertStops(String query, Duration limit) throws Exception {
    Source source = open(ZoneOffset.UTC, Map.of("query", query));
    Cancellation cancellation = new Cancellation(limit);
    try (BatchReader reader = source.read(new Stoppable(cancellation))) {
      assertThat(
          assertThrows(LockstepException.class, () -> toRows(reader)).code(),
          is(LockstepException.Code.TIMED_OUT));
    }
  }

  private record Stoppable(Cancellation cancellation) implements ScanRequest {
    @Override
    public List<Integer> columns() {
      return List.of(0);
    }

    @Override
    public TimeRange range() {
      return TimeRange.ALL;
    }

    @Override
    public Map<Integer, Set<Object>> keys() {
      return Map.of();
    }

    @Override
    public int batchSize() {
      return 10;
    }

    @Override
    public int threads() {
      return 1;
    }

    @Override
    public void checkCancelled() {
      cancellation.check();
    }
  }

  @Test
  void failsPlainlyAndKeepsSecrets() throws SQLException {
    assertThat(failure(Map.of("table", "absent")), containsString("Cannot read absent by JDBC"));
    assertThat(failure(Map.of("tabel", "t")), containsString("no option \"tabel\""));
    String noDriver = failure(Map.of("table", "t", "url", "jdbc:nothing:password=secret"));
    assertThat(noDriver, containsString("class path"));
    assertThat(noDriver, not(containsString("secret")));
  }

  private String failure(Map<String, String> options) {
    return assertThrows(LockstepException.class, () -> open(ZoneOffset.UTC, options)).getMessage();
  }
}
