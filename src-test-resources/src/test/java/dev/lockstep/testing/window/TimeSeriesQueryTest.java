package dev.lockstep.testing.window;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What SQL scripts cannot show: parameters, long inputs, error bounds and memory. */
class TimeSeriesQueryTest {
  /** 100,000 rows, a millisecond apart, with {@code n} from 0 up. */
  private static final String LOAD =
      """
      CREATE TABLE t AS
      WITH d (x) AS (VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9))
      SELECT CAST(n AS TIMESTAMP(3)) AS ts, n, MOD(n, 7) AS k
      FROM (SELECT a.x + 10 * b.x + 100 * c.x + 1000 * e.x + 10000 * f.x AS n FROM d a, d b, d c, d e, d f)
      ORDER BY n
      """;

  private static Connection connection;

  @BeforeAll
  static void load() throws SQLException {
    connection = DriverManager.getConnection("jdbc:lockstep:dialect=iotdb;threads=2");
    try (Statement statement = connection.createStatement()) {
      statement.execute(LOAD);
    }
  }

  @AfterAll
  static void close() throws SQLException {
    connection.close();
  }

  @Test
  void hyperloglogIsWithinThreeStandardErrors() throws SQLException {
    for (int count : new int[] {100, 5_000, 30_000, 100_000}) {
      for (String value : List.of("n", "CAST(n AS VARCHAR)", "n / 3e0")) {
        double estimate = number("SELECT hyperloglog(" + value + ") FROM t WHERE n < " + count);
        assertThat(value, estimate, closeTo(count, count <= 100 ? 0 : 3 * 0.0081 * count));
      }
    }
  }

  @Test
  void apercentileIsWithinHalfAPercentOfTheRank() throws SQLException {
    for (int percent : new int[] {0, 1, 25, 50, 99, 100}) {
      // The cubes are skewed, and the multiplier shuffles them.
      double estimate =
          number(
              "SELECT apercentile(POWER(MOD(n * CAST(7919 AS BIGINT), 100000), 3), "
                  + percent
                  + ") FROM t");
      assertThat(Math.cbrt(estimate), closeTo(999.99 * percent, percent % 100 == 0 ? 1e-6 : 500));
    }
  }

  @Test
  void windowsAreWholeWhenThreadsShareTheRows() throws SQLException {
    String windows = "(SELECT count(*) c FROM t PARTITION BY k INTERVAL(70a, 30a))";
    assertThat(number("SELECT count(*) FROM " + windows), is(7.0 * 1430));
    assertThat(number("SELECT count(*) FROM " + windows + " WHERE c <> 10"), is(14.0));
  }

  @Test
  void boundsValuesAndLimitsMayBeParameters() throws SQLException {
    String sql =
        "SELECT sum(x) FROM (SELECT max(n) x FROM t WHERE ts > ? AND ts < ? PARTITION BY k"
            + " INTERVAL(1s) FILL(VALUE, ?) SLIMIT ? LIMIT ? OFFSET 1)";
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int seconds = 101; seconds < 104; seconds++) {
        statement.setObject(1, Instant.ofEpochSecond(99));
        statement.setObject(2, Instant.ofEpochSecond(seconds));
        statement.setInt(3, 5);
        statement.setInt(4, 3);
        statement.setInt(5, 2);
        assertThat(number(statement.executeQuery()), is(5.0 * 3 * Math.min(2, seconds - 100)));
      }
    }
  }

  @Test
  void aUnionMayHaveHundredsOfWindowedBranches() throws SQLException {
    String union =
        IntStream.range(0, 300)
            .mapToObj(i -> "SELECT max(n) x FROM t WHERE ts = " + i + " INTERVAL(1s)")
            .collect(Collectors.joining(" UNION ALL "));
    assertThat(number("SELECT sum(x) FROM (" + union + ")"), is(299.0 * 150));
    assertThat(number("SELECT count(*) FROM (" + union.replace(" ALL", "") + ")"), is(300.0));
  }

  @Test
  void windowsHoldTheirStateAndNotTheirInput() throws SQLException {
    try (Connection small =
            DriverManager.getConnection("jdbc:lockstep:dialect=iotdb;memoryLimit=1;batchSize=500");
        Statement statement = small.createStatement()) {
      statement.execute(LOAD);
      for (String window :
          List.of(
              "INTERVAL(10a)",
              "INTERVAL(1s) SLIDING(10a)",
              "SESSION(ts, 1a)",
              "STATE_WINDOW(n)",
              "EVENT_WINDOW START WITH n >= 0 END WITH n >= 0",
              "COUNT_WINDOW(9, 2)")) {
        String sql =
            "SELECT max(x) FROM (SELECT last(n) x, twa(n) FROM t PARTITION BY k " + window + ")";
        assertThat(window, number(statement.executeQuery(sql)), is(99_999.0));
      }
      String points =
          "SELECT max(x) FROM (SELECT interp(n) x FROM t RANGE(0, 90000) EVERY(10s) FILL(PREV))";
      assertThat(number(statement.executeQuery(points)), is(90_000.0));
      SQLException full =
          assertThrows(
              SQLException.class,
              () ->
                  number(
                      statement.executeQuery(
                          "SELECT percentile(n, 1), percentile(k, 1) FROM t INTERVAL(1d)")));
      assertThat(full.getMessage(), containsString("raise memoryLimit"));
    }
  }

  @Test
  void oneRowMayLieInBillionsOfWindows() throws SQLException {
    String windows =
        "SELECT percentile(n, 50) x FROM t WHERE n = 7 INTERVAL(3000d) SLIDING(10a) LIMIT 20000";
    assertThat(number("SELECT sum(x) FROM (" + windows + ")"), is(140_000.0));
  }

  private static double number(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return number(statement.executeQuery(sql));
    }
  }

  private static double number(ResultSet results) throws SQLException {
    try (results) {
      assertThat(results.next(), is(true));
      return results.getDouble(1);
    }
  }
}
