package dev.lockstep.testing.differential;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import com.google.common.collect.Iterables;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The portable spellings of time joins, and the joins that split, over drawn tables with NULLs and
 * ties. Each must get a plan that is not quadratic, and give the rows that it gives as written,
 * with the optional rules off. Where ties do not matter, those are DuckDB's too.
 */
class TimeIdiomPropertyTest {
  /** In these, {@code $K} is a condition on keys, and {@code $T} one on times. */
  private static final List<String> SUBQUERIES =
      List.of(
          "SELECT a.id, (SELECT b.v FROM b WHERE $K AND $T ORDER BY b.ts $D, b.id $D LIMIT 1) FROM a",
          "SELECT a.id, (SELECT coalesce(b.v, -1) + a.id FROM b WHERE $K AND $T ORDER BY b.ts $D, b.v NULLS FIRST, b.id LIMIT 1) FROM a",
          "SELECT a.id, (SELECT b.id FROM b WHERE $K AND $T ORDER BY b.ts $D LIMIT 1) FROM a -- ties",
          "SELECT a.id, (SELECT b.id FROM b WHERE b.k = a.k ORDER BY b.ts $D NULLS LAST, b.id LIMIT 1) FROM a",
          "SELECT a.id, (SELECT max(b.ts) FROM b WHERE $K AND $T), (SELECT min(b.ts) FROM b WHERE $K AND $T) FROM a",
          "SELECT a.id, (SELECT count(*) FROM b WHERE $K AND $T), (SELECT sum(coalesce(b.v, 7)) FROM b WHERE $K AND $T) FROM a",
          "SELECT a.id, (SELECT count(DISTINCT b.v) + count(*) FILTER (WHERE b.v > a.v) FROM b WHERE $K AND $T) FROM a",
          "SELECT a.id, (SELECT max(b.v) FROM b WHERE $K AND $T HAVING count(*) > 2) FROM a",
          "SELECT a.id, (SELECT sum(v) FROM (SELECT b.v FROM b WHERE $K AND $T ORDER BY b.ts $D, b.id LIMIT 3) c) FROM a",
          "SELECT a.id FROM a WHERE $N EXISTS (SELECT 1 FROM b WHERE $K AND $T)",
          "SELECT a.id, b.id FROM a LEFT JOIN b ON $K AND $T WHERE b.ts IS NULL -- unordered",
          "SELECT a.id, (SELECT b.v FROM b WHERE b.id = a.id AND $T) FROM a",
          "SELECT a.id, a.v $N IN (SELECT b.v FROM b WHERE $K AND $T) FROM a",
          "SELECT a.id FROM a WHERE a.v > (SELECT min(b.v) FROM b WHERE $K AND $T AND b.v IN (SELECT v FROM a))",
          "SELECT a.id FROM a WHERE NOT EXISTS (SELECT 1 FROM a b WHERE b.k = a.k AND b.ts > a.ts)",
          "SELECT a.id, c.* FROM a $J LATERAL (SELECT b.id, 1 AS one FROM b WHERE $K AND $T ORDER BY b.ts $D, b.id LIMIT $L) c ON true",
          "SELECT a.id, c.* FROM a $J LATERAL (SELECT b.id FROM b WHERE $K AND $T ORDER BY b.ts $D LIMIT $L) c ON true -- ties",
          "SELECT a.id, c.* FROM a $J LATERAL (SELECT b.id, b.v FROM b WHERE $K AND $T ORDER BY b.ts $D, b.id LIMIT 1) c ON c.v > 1 -- ties",
          "SELECT a.id, c.* FROM a $J LATERAL (SELECT count(*) n, min(b.v) least FROM b WHERE $K AND $T) c ON true",
          "SELECT a.id, c.* FROM a $J LATERAL (SELECT b.id FROM b WHERE $K AND $T) c ON true -- unordered",
          "SELECT a.id, (SELECT sum(q.v) FROM b q WHERE q.k = a.k AND q.ts = (SELECT max(b.ts) FROM b WHERE b.k = $S.k AND $T)) FROM a",
          "SELECT a.id, q.id FROM a $J b q ON q.k = a.k AND q.ts = (SELECT max(b.ts) FROM b WHERE b.k = $S.k AND $T) -- unordered",
          "SELECT a.id, q.id FROM b q, a WHERE q.k = a.k AND q.ts = (SELECT max(b.ts) FROM b WHERE b.k = $S.k AND $T) -- unordered",
          "SELECT a.id, q.id FROM a $J b q ON q.k = a.k AND q.ts <= a.ts"
              + " WHERE $W NOT EXISTS (SELECT 1 FROM b WHERE b.k = $S.k AND b.ts > q.ts AND a.ts >= b.ts) -- unordered latest",
          "SELECT a.id, q.id FROM a $J b q ON q.k = a.k AND q.ts > a.ts"
              + " AND NOT EXISTS (SELECT 1 FROM b WHERE b.k = $S.k AND q.ts > b.ts AND b.ts > a.ts) -- unordered latest",
          "SELECT a.id, (SELECT count(*) FROM b q WHERE q.k = a.k AND q.ts < a.ts AND q.v > 0"
              + " AND NOT EXISTS (SELECT 1 FROM b WHERE b.k = $S.k AND b.ts > q.ts AND b.ts < a.ts)) FROM a -- latest");

  /** In these, {@code $C} is a condition that splits. */
  private static final List<String> SPLITS =
      List.of(
          "SELECT a.id, b.id FROM a $F b ON $C -- unordered",
          "SELECT a.id, b.id FROM a, b WHERE $C -- unordered",
          "SELECT a.id FROM a WHERE $N EXISTS (SELECT 1 FROM b WHERE $C)",
          "SELECT a.id, (SELECT count(*) FROM b WHERE $C) FROM a",
          "SELECT a.id, (a.k, a.v) $N IN (SELECT k, v FROM b WHERE id < $L * 3) FROM a",
          "SELECT a.id FROM a WHERE (a.k, a.v, a.id % 2) NOT IN (SELECT k, v, v % 2 FROM b WHERE id < $L) -- ties");

  private static final Map<String, List<String>> CHOICES =
      Map.of(
          "$K",
              List.of(
                  "b.k = a.k",
                  "b.k = a.k",
                  "true",
                  "a.k IS NOT DISTINCT FROM b.k",
                  "b.k = a.k AND b.v > 0",
                  "b.k = a.k AND b.v <> a.v",
                  "a.v > 0 AND b.k = a.k"),
          "$T",
              List.of(
                  "b.ts <= a.ts",
                  "a.ts > b.ts",
                  "b.ts >= a.ts",
                  "b.ts > a.ts + INTERVAL '2' SECOND",
                  "b.ts BETWEEN a.ts - INTERVAL '5' SECOND AND a.ts",
                  "b.ts > a.ts AND b.ts <= a.till",
                  "b.ts < a.till",
                  "(b.ts > a.ts OR (a.ts = b.ts AND b.id > a.id))"),
          "$C",
              List.of(
                  "a.ts < b.till AND b.ts < a.till",
                  "a.k = b.k AND a.ts <= b.till AND a.till >= b.ts",
                  "b.till > a.ts - INTERVAL '1' SECOND AND b.ts <= coalesce(a.till, a.ts) AND a.v <> b.v",
                  "(a.k = b.k OR a.v = b.v)",
                  "NOT (a.till <= b.ts OR b.till <= a.ts)",
                  "(a.ts BETWEEN b.ts AND b.till OR b.ts BETWEEN a.ts AND a.till)",
                  "a.k = b.k AND (a.v = b.v OR (a.id = b.id + 1 AND b.v > 0) OR a.ts = b.till)"),
          "$D", List.of("DESC", "DESC", "ASC"),
          "$N", List.of("", "NOT"),
          "$J", List.of("JOIN", "LEFT JOIN"),
          "$F", List.of("JOIN", "LEFT JOIN", "RIGHT JOIN", "FULL JOIN"),
          "$L", List.of("1", "2", "5"),
          "$S", List.of("a", "q"),
          "$W", List.of("", "q.v > 0 AND", "coalesce(q.v, 0) = 0 AND"));

  @Test
  void giveTheRowsOfTheQueryAsWritten() throws SQLException {
    long first = Long.getLong("seed", 0);
    List<String> forms = Stream.concat(SUBQUERIES.stream(), SPLITS.stream()).toList();
    for (long seed = first;
        seed < first + Integer.getInteger("queries", 64) / forms.size();
        seed++) {
      Random random = new Random(seed);
      String url = "jdbc:lockstep:threads=2;batchSize=" + (random.nextBoolean() ? 4 : 8192);
      try (Connection planned = DriverManager.getConnection(url);
          Connection written = DriverManager.getConnection(url + ";optionalRules=false");
          Connection duck = DriverManager.getConnection("jdbc:duckdb:")) {
        for (String sql : Iterables.concat(table("a", random), table("b", random))) {
          for (Connection connection : List.of(planned, written, duck)) {
            try (Statement statement = connection.createStatement()) {
              statement.execute(sql);
            }
          }
        }
        for (String form : forms) {
          String sql = drawn(form, random);
          check("seed " + seed + ": " + sql, sql, planned, written, duck);
        }
      }
    }
  }

  private static void check(
      String name, String sql, Connection planned, Connection written, Connection duck)
      throws SQLException {
    String plan = String.join("\n", rows(planned, "EXPLAIN " + sql));
    assertThat(name, plan, not(containsString("Correlate")));
    if (sql.contains("latest")) {
      assertThat(name, plan.split("Join\\(", -1).length, is(2));
    }
    List<String> actual = rows(planned, sql);
    List<String> expected = rows(written, sql);
    if (sql.contains("unordered")) {
      assertThat(name + "\n" + plan, sorted(actual), is(sorted(expected)));
    } else {
      assertThat(name + "\n" + plan, actual, is(expected));
    }
    // DuckDB has no subquery in the ON of an outer join, and takes a row with a NULL for a value.
    if (!sql.matches(".*(ties|LEFT JOIN b q.*SELECT|\\) (NOT)? IN \\().*")) {
      assertThat(name, sorted(actual), is(sorted(rows(duck, sql))));
    }
  }

  private static String drawn(String form, Random random) {
    return Pattern.compile("\\$[A-Z]")
        .matcher(form)
        .replaceAll(
            slot -> {
              List<String> choices = Objects.requireNonNull(CHOICES.get(slot.group()));
              return choices.get(random.nextInt(choices.size()));
            });
  }

  /** Half the tables are in the order of time; the others have NULL times too. */
  private static List<String> table(String name, Random random) {
    boolean ordered = random.nextBoolean();
    List<String> rows = new ArrayList<>();
    for (int id = 0, second = 0; id < 40; id++) {
      second = ordered ? Math.min(45, second + random.nextInt(3)) : random.nextInt(30);
      rows.add(
          "(%s, %d, %s, %s, %s)"
              .formatted(
                  ordered ? time(second) : orNull(time(second), random),
                  id,
                  orNull("'" + (char) ('p' + random.nextInt(3) * random.nextInt(3)) + "'", random),
                  orNull("" + random.nextInt(5), random),
                  orNull(time(Math.max(0, second + random.nextInt(8) - 1)), random)));
    }
    return List.of(
        "CREATE TABLE " + name + " (ts TIMESTAMP, id INT, k VARCHAR, v INT, till TIMESTAMP)",
        "INSERT INTO " + name + " VALUES " + String.join(", ", rows));
  }

  private static String time(int second) {
    return "'2024-01-01 00:00:%02d'".formatted(second);
  }

  private static String orNull(String value, Random random) {
    return random.nextInt(8) == 0 ? "NULL" : value;
  }

  private static List<String> sorted(List<String> rows) {
    return rows.stream().sorted().toList();
  }

  private static List<String> rows(Connection connection, String sql) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      while (result.next()) {
        StringJoiner row = new StringJoiner("|");
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          boolean isTime = result.getMetaData().getColumnType(column) == Types.TIMESTAMP;
          row.add(
              String.valueOf(
                  isTime
                      ? result.getObject(column, LocalDateTime.class)
                      : result.getObject(column)));
        }
        rows.add(row.toString());
      }
    } catch (SQLException e) {
      throw new SQLException(sql, e);
    }
    return rows;
  }
}
