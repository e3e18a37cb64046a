package dev.lockstep.testing.window;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.nullValue;

import dev.lockstep.testing.window.NaiveStatistics.Point;
import dev.lockstep.testing.window.NaiveStatistics.Statistic;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Compares every statistic with {@link NaiveStatistics} wherever an aggregate can stand, with
 * FILTER and DISTINCT. The values are large and close together, so an unstable formula fails.
 */
class StatisticsPropertyTest {
  private static final int ROWS = 90;

  private record Reading(int id, int key, long millis, Double x, Integer y, boolean kept) {}

  /**
   * A query that gives a row for each of some readings, in the order of their ids.
   *
   * @param over what follows each call
   * @param sees whether the result for the first reading counts the second
   */
  private record Place(
      String from, String over, Predicate<Reading> leads, BiPredicate<Reading, Reading> sees) {}

  @TestFactory
  Stream<DynamicTest> statisticsMatchTheirFormulas() {
    return IntStream.range(0, Integer.getInteger("tables", 2))
        .mapToObj(seed -> DynamicTest.dynamicTest("seed " + seed, () -> check(seed)));
  }

  private static void check(int seed) throws SQLException {
    Random random = new Random(seed);
    List<Reading> readings = new ArrayList<>();
    for (int id = 0; id < ROWS; id++) {
      readings.add(
          new Reading(
              id,
              random.nextInt(4) / 3,
              1000L * id + random.nextInt(1000),
              random.nextInt(8) == 0 ? null : 1e6 + random.nextInt(12) / 4.0,
              random.nextInt(8) == 0 ? null : random.nextInt(6) - 1,
              random.nextInt(4) > 0));
    }
    String url =
        "jdbc:lockstep:threads=2;batchSize=" + (seed % 2 == 0 ? 8192 : 1 + random.nextInt(20));
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      load(statement, readings, random);
      for (Place place : places(readings, random)) {
        check(statement, readings, place, false, false);
        check(statement, readings, place, true, random.nextBoolean());
        check(statement, readings, place, false, true);
      }
    }
  }

  private static void load(Statement statement, List<Reading> readings, Random random)
      throws SQLException {
    List<Reading> shuffled = new ArrayList<>(readings);
    Collections.shuffle(shuffled, random);
    statement.execute(
        "CREATE TABLE p (ts TIMESTAMP(3), id INT, k INT, x DOUBLE, y INT, kept BOOLEAN)");
    statement.execute(
        shuffled.stream()
            .map(
                row ->
                    "('%s', %s, %s, %s, %s, %s)"
                        .formatted(
                            Instant.ofEpochMilli(row.millis),
                            row.id,
                            row.key,
                            row.x,
                            row.y,
                            row.kept))
            .collect(Collectors.joining(", ", "INSERT INTO p VALUES ", "")));
  }

  private static List<Place> places(List<Reading> readings, Random random) {
    long before = 1000L * random.nextInt(40);
    long after = 1000L * random.nextInt(5);
    int rows = 1 + random.nextInt(25);
    BiPredicate<Reading, Reading> sameKey = (lead, other) -> lead.key == other.key;
    BiPredicate<Reading, Reading> sameBucket =
        sameKey.and((lead, other) -> lead.id / 20 == other.id / 20);
    BiPredicate<Reading, Reading> near =
        sameKey.and(
            (lead, other) ->
                other.millis >= lead.millis - before && other.millis <= lead.millis + after);
    BiPredicate<Reading, Reading> earlier =
        sameKey.and(
            (lead, other) -> other.id < lead.id && other.millis >= lead.millis - before - 1);
    Function<BiPredicate<Reading, Reading>, Predicate<Reading>> firstOf =
        group ->
            lead ->
                readings.stream().noneMatch(other -> other.id < lead.id && group.test(lead, other));
    String byId = "p ORDER BY id";
    String range =
        "OVER (PARTITION BY k ORDER BY ts RANGE BETWEEN %dms PRECEDING AND %dms FOLLOWING"
            .formatted(before, after);
    return List.of(
        new Place("p GROUP BY k ORDER BY min(id)", "", firstOf.apply(sameKey), sameKey),
        new Place(
            "p PARTITION BY k INTERVAL(20s) ORDER BY min(id)",
            "",
            firstOf.apply(sameBucket),
            sameBucket),
        new Place(
            "p AS d WINDOW JOIN p ON d.k = p.k RANGE BETWEEN %d milliseconds PRECEDING AND %d milliseconds FOLLOWING EXCLUDE PREVAILING ORDER BY d.id"
                .formatted(before, after),
            "",
            lead -> true,
            near),
        new Place(
            "p AS d LEFT WINDOW JOIN p ON d.k = p.k WINDOW_OFFSET(-%dms, -1ms) ORDER BY d.id"
                .formatted(before + 1),
            "",
            lead -> true,
            earlier),
        new Place(byId, range + ")", lead -> true, near),
        new Place(
            byId,
            range + " EXCLUDE CURRENT ROW)",
            lead -> true,
            near.and((lead, other) -> lead != other)),
        new Place(
            byId,
            "OVER (ORDER BY ts ROWS %d PRECEDING)".formatted(rows),
            lead -> true,
            (lead, other) -> other.id <= lead.id && other.id >= lead.id - rows),
        new Place(
            byId,
            "OVER (PARTITION BY k ORDER BY ts)",
            lead -> true,
            sameKey.and((lead, other) -> other.id <= lead.id)),
        new Place(byId, "OVER (PARTITION BY k)", lead -> true, sameKey));
  }

  private static void check(
      Statement statement, List<Reading> readings, Place place, boolean distinct, boolean filters)
      throws SQLException {
    List<Statistic> statistics =
        NaiveStatistics.ALL.stream()
            .filter(each -> !distinct || each.call().contains("%s"))
            .toList();
    List<String> calls =
        statistics.stream()
            .map(
                each ->
                    each.call().formatted(distinct ? "DISTINCT " : "")
                        + (filters ? " FILTER (WHERE p.kept) " : " ")
                        + place.over)
            .toList();
    try (ResultSet results =
        statement.executeQuery("SELECT " + String.join(", ", calls) + " FROM " + place.from)) {
      for (Reading lead : readings.stream().filter(place.leads).toList()) {
        assertThat(place.from, results.next(), is(true));
        List<Reading> seen =
            readings.stream()
                .filter(other -> place.sees.test(lead, other) && (other.kept || !filters))
                .toList();
        for (int i = 0; i < statistics.size(); i++) {
          Double expected = expected(statistics.get(i), seen, distinct);
          Double actual = (Double) results.getObject(i + 1);
          String what = calls.get(i) + " FROM " + place.from + ", at id " + lead.id;
          assertThat(
              what,
              actual,
              expected == null
                  ? nullValue(Double.class)
                  : closeTo(expected, 1e-8 + 1e-12 * Math.abs(expected)));
        }
      }
      assertThat(place.from, results.next(), is(false));
    }
  }

  private static Double expected(Statistic statistic, List<Reading> seen, boolean distinct) {
    Stream<Point> points =
        seen.stream()
            .filter(row -> row.x != null && (row.y != null || !statistic.readsY()))
            .map(
                row -> new Point(distinct ? 0 : row.millis, row.x, statistic.readsY() ? row.y : 0));
    List<Point> counted = (distinct ? points.distinct() : points).toList();
    return counted.isEmpty() ? null : statistic.formula().apply(counted);
  }
}
