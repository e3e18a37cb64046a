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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** What a JDBC source must do on any database. */
abstract class JdbcSourceContract extends SourceContract {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  abstract String url() throws Exception;

  /** Returns a query with the column {@code n} whose first row takes minutes. */
  abstract String slowQuery();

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
    try (Connection connection = DriverManager.getConnection(url());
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
            + " (\"ts\" TIMESTAMP(6), \"label\" VARCHAR(20), \"id\" BIGINT,"
            + " \"reading\" DOUBLE PRECISION)");
    try (Connection connection = DriverManager.getConnection(url());
        PreparedStatement insert =
            connection.prepareStatement("INSERT INTO " + table + " VALUES (?, ?, ?, ?)")) {
      // The rows go in backwards, so that only the database's ORDER BY can give them in order.
      for (int row = rows.size() - 1; row >= 0; row--) {
        insert.setObject(1, Timestamps.toLocal((Long) rows.column(0).get(row), 6, ZoneOffset.UTC));
        for (int column = 1; column < rows.width(); column++) {
          insert.setObject(column + 1, rows.column(column).get(row));
        }
        insert.addBatch();
      }
      insert.executeBatch();
    }
    return open("odd \"name\"; --");
  }

  @Test
  void theDatabaseAppliesTheRangeAndTheKeys() throws Exception {
    execute(
        "CREATE TABLE pushed (ts TIMESTAMP(3) NOT NULL, k VARCHAR(30), n INT)",
        "INSERT INTO pushed VALUES ('1970-01-01 00:00:01', 'a', 1), ('1970-01-01 00:00:02', 'a', 2),"
            + " ('1970-01-01 00:00:02', 'b', 3), ('1970-01-01 00:00:03', 'a', 4)");
    Request request =
        new Request(
            List.of(2), new TimeRange(1001, 2999), Map.of(1, Set.of("a", "b') OR ('1' = '1")));
    assertThat(toRows(open("Pushed").read(request)), equalTo(List.of(List.of(2L))));
  }

  @Test
  void readsEachType() throws Exception {
    execute(
        "CREATE TABLE kinds (b BOOLEAN, s SMALLINT, r REAL, d DECIMAL(6, 2), dt DATE, t TIME(3),"
            + " z TIMESTAMP WITH TIME ZONE, u UUID, y BYTEA)",
        "INSERT INTO kinds VALUES (TRUE, -3, 0.1, 12.5, '2024-02-29', '01:02:03.456',"
            + " '2024-01-01 08:00:00+08', '123e4567-e89b-12d3-a456-426614174000', 'hi')",
        "INSERT INTO kinds (b) VALUES (NULL)");
    Source source = open(BERLIN, Map.of("table", "kinds"));
    List<Integer> all = IntStream.range(0, source.columns().size()).boxed().toList();
    List<List<@Nullable Object>> rows =
        toRows(source.read(new Request(all, TimeRange.ALL, Map.of())));
    assertThat(
        all.stream()
            .map(i -> Values.format(rows.get(0).get(i), source.columns().get(i).type(), BERLIN))
            .toList(),
        is(
            List.of(
                "true",
                "-3",
                "0.1",
                "12.50",
                "2024-02-29",
                "01:02:03.456",
                "2024-01-01 01:00:00.000000",
                "123e4567-e89b-12d3-a456-426614174000",
                "6869")));
    assertThat(rows.get(1).stream().allMatch(value -> value == null), is(true));
  }

  @Test
  void claimsOrderOnlyWhileItHolds() throws Exception {
    execute("CREATE TABLE growing (ts TIMESTAMP)");
    Source source = open("growing");
    assertThat(source.isOrdered(), is(true));
    execute("INSERT INTO growing VALUES (NULL)");
    assertThat(source.isCurrent(), is(false));
    assertThat(open("growing").isOrdered(), is(false));
  }

  @Test
  void findsATimeThatTheClocksSkipped() throws Exception {
    execute(
        "CREATE TABLE spring (ts TIMESTAMP(3))",
        "INSERT INTO spring VALUES ('2024-03-31 02:30:00')");
    Source source = open(BERLIN, Map.of("table", "spring"));
    long time = Timestamps.parse("2024-03-31 03:30:00", 3, BERLIN);
    assertThat(source.isOrdered(), is(false));
    assertThat(
        toRows(source.read(new Request(List.of(0), new TimeRange(time, time), Map.of()))),
        equalTo(List.of(List.of(time))));
  }

  @Test
  void stopsTheDatabaseWhenTheQueryStops() throws Exception {
    Source source = open(ZoneOffset.UTC, Map.of("query", slowQuery()));
    Cancellation cancellation = new Cancellation(Duration.ofMillis(50));
    try (BatchReader reader = source.read(new Stoppable(cancellation))) {
      assertThat(
          assertThrows(LockstepException.class, reader::next).code(),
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
