package dev.lockstep.testing.reference;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;

import dev.lockstep.jdbc.internal.driver.LockstepConnection;
import dev.lockstep.testing.reference.RandomQueries.Query;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/**
 * Compares random nestings of every join form with the naive evaluator. For a longer or another
 * run, set the properties {@code queries} and {@code seed}; {@code tables} shows the data of a
 * failure.
 */
class JoinPropertyTest {
  private static final int QUERIES_PER_SEED = 20;
  private static final int MAX_FAILURES = Integer.getInteger("failures", 3);

  @Test
  void everyJoinAgreesWithTheNaiveEvaluator() throws SQLException {
    long first = Long.getLong("seed", 0);
    int seeds = Integer.getInteger("queries", 2000) / QUERIES_PER_SEED;
    List<String> failures = new ArrayList<>();
    for (long seed = first; seed < first + seeds && failures.size() < MAX_FAILURES; seed++) {
      check(seed, failures);
    }
    assertThat(
        String.join("\n", failures), failures.stream().map(String::length).toList(), empty());
  }

  private static void check(long seed, List<String> failures) throws SQLException {
    Dice dice = new Dice(seed);
    String url =
        "jdbc:lockstep:threads=%d;batchSize=%d;optionalRules=%b"
            .formatted(dice.between(1, 2), dice.oneOf(List.of(1, 2, 3, 7, 8192)), dice.chance(70));
    RandomQueries queries = new RandomQueries(dice);
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      for (String sql : queries.setUp()) {
        statement.execute(sql);
      }
      List<Long> cuts = List.of(dice.time(), dice.time(), dice.time(), dice.time());
      boolean resident = dice.chance(60);
      connection
          .unwrap(LockstepConnection.class)
          .session()
          .readTablesThrough(
              table ->
                  resident ? new SplitSource.Resident(table, cuts) : new SplitSource(table, cuts));
      for (int i = 0; i < QUERIES_PER_SEED; i++) {
        Query query = queries.next();
        String difference = difference(query, statement);
        if (difference != null) {
          String tables =
              Boolean.getBoolean("tables") ? "\n" + String.join(";\n", queries.setUp()) : "";
          failures.add(
              "seed %d, %s%n  %s%n  %s%s".formatted(seed, url, query.sql(), difference, tables));
        }
      }
    }
  }

  private static String difference(Query query, Statement statement) {
    List<List<Object>> actual;
    try (ResultSet results = statement.executeQuery(query.sql())) {
      actual = read(results);
    } catch (SQLException e) {
      return e.toString();
    }
    List<String> missing = lines(query.rows());
    List<String> extra = lines(actual);
    extra.removeIf(missing::remove);
    if (!missing.isEmpty() || !extra.isEmpty()) {
      return "missing " + head(missing) + ", extra " + head(extra);
    }
    if (query.orderedBy() < 0) {
      return null;
    }
    List<String> expectedOrder = lines(withTime(query.rows(), query.orderedBy()));
    List<String> actualOrder = lines(withTime(actual, query.orderedBy()));
    return expectedOrder.equals(actualOrder)
        ? null
        : "order " + head(actualOrder) + ", not " + head(expectedOrder);
  }

  private static List<List<Object>> withTime(List<List<Object>> rows, int column) {
    return rows.stream().filter(row -> row.get(column) != null).toList();
  }

  private static String head(List<String> lines) {
    return lines.size() + " " + lines.subList(0, Math.min(4, lines.size()));
  }

  private static List<List<Object>> read(ResultSet results) throws SQLException {
    List<List<Object>> rows = new ArrayList<>();
    while (results.next()) {
      List<Object> row = new ArrayList<>();
      for (int column = 1; column <= results.getMetaData().getColumnCount(); column++) {
        Object value = results.getObject(column);
        if (value != null && results.getMetaData().getColumnType(column) == Types.TIMESTAMP) {
          Instant time = results.getObject(column, Instant.class);
          value = time.getEpochSecond() * Term.SECOND + time.getNano();
        } else if (value instanceof Number number) {
          value = number.doubleValue();
        }
        row.add(value);
      }
      rows.add(row);
    }
    return rows;
  }

  /** Shows rows with their numbers rounded at a digit on which no simple fraction ends. */
  private static List<String> lines(List<List<Object>> rows) {
    List<String> lines = new ArrayList<>();
    for (List<Object> row : rows) {
      lines.add(
          row.stream()
              .map(
                  v ->
                      v instanceof Double number
                          ? String.format(Locale.ROOT, "%.5f", number + 1.2345e-7)
                          : v)
              .toList()
              .toString()
              .replace(".00000", ""));
    }
    return lines;
  }
}
