package dev.lockstep.testing.window;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.lockstep.testing.window.NaiveWindows.Reading;
import dev.lockstep.testing.window.NaiveWindows.Window;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Compares every kind of window, FILL, INTERP and the row-by-row functions with naive code, on
 * random series. For a longer or another run, set the properties {@code seeds} and {@code seed}.
 */
class WindowPropertyTest {
  private static final int QUERIES_PER_SEED = 25;
  private static final long EARLIEST = -150;
  private static final long LATEST = 250;

  private Random random;

  /** A query without its PARTITION BY, and the rows that it makes of one partition. */
  private record Case(
      String items,
      String where,
      String clause,
      Function<List<Reading>, List<List<Double>>> rows) {}

  @Test
  void everyWindowAgreesWithNaiveCode() throws SQLException {
    long first = Long.getLong("seed", 0);
    for (long seed = first; seed < first + Long.getLong("seeds", 40); seed++) {
      random = new Random(seed);
      String url =
          "jdbc:lockstep:threads=%d;batchSize=%d"
              .formatted(between(1, 2), oneOf(List.of(1, 2, 5, 8192)));
      try (Connection connection = DriverManager.getConnection(url);
          Statement statement = connection.createStatement()) {
        List<Reading> rows = load(statement);
        for (int i = 0; i < QUERIES_PER_SEED; i++) {
          check(nextCase(), rows, statement, "seed " + seed + ", " + url + ": ");
        }
      }
    }
  }

  /** Returns the rows that have a time, in order. */
  private List<Reading> load(Statement statement) throws SQLException {
    List<Reading> rows = new ArrayList<>();
    int grain = oneOf(List.of(1, 1, 10));
    for (int i = between(1, 90); i > 0; i--) {
      long time = between((int) EARLIEST, (int) LATEST) / grain * grain;
      rows.add(new Reading(time, maybe(2), maybe(9), maybe(1), between(-20, 20)));
    }
    if (random.nextBoolean()) {
      rows.sort(Comparator.comparingLong(Reading::time));
    }
    statement.execute(
        "CREATE TABLE t (ts TIMESTAMP(3), k BIGINT, v BIGINT, s BIGINT, level DOUBLE)");
    statement.execute(
        rows.stream()
            .map(
                r ->
                    "(%s, %s, %s, %s, %s)"
                        .formatted(literal(r.time()), r.key(), r.value(), r.state(), r.level()))
            .collect(Collectors.joining(", ", "INSERT INTO t VALUES ", "")));
    rows.sort(Comparator.comparingLong(Reading::time));
    return rows;
  }

  private void check(Case query, List<Reading> rows, Statement statement, String place)
      throws SQLException {
    boolean partitioned = random.nextBoolean();
    int offset = random.nextInt(4) == 0 ? between(0, 3) : -1;
    String sql =
        "SELECT %s, %s FROM t %s %s %s %s"
            .formatted(
                partitioned ? "k" : "-1",
                query.items(),
                query.where(),
                partitioned ? "PARTITION BY k" : "",
                query.clause(),
                offset < 0 ? "" : "LIMIT 4 OFFSET " + offset);
    Map<String, List<String>> expected = new TreeMap<>();
    rows.stream()
        .collect(Collectors.groupingBy(row -> partitioned ? String.valueOf(row.key()) : "-1"))
        .forEach(
            (key, partition) ->
                query.rows().apply(partition).stream()
                    .skip(Math.max(0, offset))
                    .limit(offset < 0 ? Long.MAX_VALUE : 4)
                    .forEach(
                        row ->
                            expected.computeIfAbsent(key, k -> new ArrayList<>()).add(show(row))));
    Map<String, List<String>> actual = new TreeMap<>();
    try (ResultSet results = statement.executeQuery(sql)) {
      while (results.next()) {
        List<Double> row = new ArrayList<>();
        for (int column = 2; column <= results.getMetaData().getColumnCount(); column++) {
          Object value = results.getObject(column);
          row.add(
              value == null
                  ? null
                  : Double.valueOf(
                      value instanceof Number number
                          ? number.doubleValue()
                          : results.getLong(column)));
        }
        actual
            .computeIfAbsent(String.valueOf(results.getString(1)), k -> new ArrayList<>())
            .add(show(row));
      }
    } catch (SQLException e) {
      throw new SQLException(place + sql, e);
    }
    assertThat(place + sql, actual, is(expected));
  }

  /** Rounds at an odd place, so that no simple fraction lies on the edge. */
  private static String show(List<Double> row) {
    return row.stream()
        .map(
            value ->
                value == null ? "NULL" : String.valueOf(Math.round(value * 1e4 + 0.0123) / 1e4))
        .collect(Collectors.joining(" "));
  }

  private Case nextCase() {
    int size = between(1, 9);
    int step = between(1, size);
    int gap = between(1, 30);
    int extend = between(0, 2);
    int shortest = oneOf(List.of(0, 10));
    return switch (random.nextInt(9)) {
      case 0 -> windows("SESSION(ts, " + gap + "a)", 0, rows -> NaiveWindows.sessions(rows, gap));
      case 1 ->
          windows(
              "COUNT_WINDOW(" + size + ", " + step + ")",
              0,
              rows -> NaiveWindows.counts(rows, size, step));
      case 2 ->
          windows(
              "STATE_WINDOW(s, " + extend + ") TRUE_FOR(" + shortest + ")",
              shortest,
              rows -> NaiveWindows.states(rows, extend));
      case 3 ->
          windows(
              "EVENT_WINDOW START WITH v > 4 END WITH s = 1 TRUE_FOR(" + shortest + ")",
              shortest,
              rows ->
                  NaiveWindows.events(
                      rows,
                      r -> r.value() != null && r.value() > 4,
                      r -> Objects.equals(r.state(), 1L)));
      case 4 -> rowByRow();
      case 5 -> interp();
      default -> interval();
    };
  }

  private Case windows(String clause, long shortest, Function<List<Reading>, List<Window>> cut) {
    List<String> calls = some(NaiveFunctions.AGGREGATES);
    return new Case(
        "_wstart, _wend, _wduration, " + String.join(", ", calls),
        "",
        clause,
        rows ->
            cut.apply(rows).stream()
                .filter(window -> window.end() - window.start() >= shortest)
                .map(window -> describe(window, calls, List.of()))
                .toList());
  }

  private static List<Double> describe(
      Window window, List<String> calls, List<Reading> neighbours) {
    List<Double> row = new ArrayList<>();
    LongStream.of(window.start(), window.end(), window.end() - window.start())
        .forEach(number -> row.add((double) number));
    for (String call : calls) {
      row.add(window.rows().isEmpty() ? null : NaiveFunctions.aggregate(call, window, neighbours));
    }
    return row;
  }

  private Case interval() {
    int size = between(10, 80);
    int step = random.nextBoolean() ? size : between(3, size);
    int offset = between(0, size - 1);
    long first = between((int) EARLIEST - 50, 50);
    long last = first + between(0, 400);
    String mode = oneOf(List.of("NONE", "NONE", "NULL", "PREV", "NEXT", "LINEAR", "VALUE"));
    List<String> calls = some(NaiveFunctions.AGGREGATES);
    return new Case(
        "_wstart, _wend, _wduration, "
            + calls.stream()
                .map(call -> "CAST(" + call + " AS DOUBLE)")
                .collect(Collectors.joining(", ")),
        "WHERE ts > " + literal(first - 1) + " AND " + literal(last) + " >= ts",
        "INTERVAL(%da, %d) SLIDING('%da') FILL(%s)"
            .formatted(
                size,
                offset,
                step,
                mode + (mode.equals("VALUE") ? ", -7".repeat(calls.size()) : "")),
        all -> {
          List<Reading> rows =
              all.stream().filter(r -> r.time() >= first && r.time() <= last).toList();
          List<Window> windows =
              new ArrayList<>(NaiveWindows.intervals(rows, size, offset, step, first, last));
          windows.removeIf(
              window -> rows.isEmpty() || (mode.equals("NONE") && window.rows().isEmpty()));
          List<List<Double>> output = windows.stream().map(w -> describe(w, calls, rows)).toList();
          for (int i = 0; i < calls.size(); i++) {
            int column = 3 + i;
            Iterator<Double> filled =
                NaiveWindows.fill(
                        output.stream().map(row -> row.get(column)).toList(),
                        windows.stream().map(Window::start).toList(),
                        mode)
                    .iterator();
            output.forEach(row -> row.set(column, filled.next()));
          }
          return output;
        });
  }

  private Case rowByRow() {
    List<String> calls = some(NaiveFunctions.ROW_BY_ROW);
    return new Case(
        "ts, level, " + String.join(", ", calls),
        "",
        "",
        rows -> {
          List<List<Double>> output = new ArrayList<>();
          for (int i = 0; i < rows.size(); i++) {
            List<Double> row =
                new ArrayList<>(List.of((double) rows.get(i).time(), (double) rows.get(i).level()));
            boolean kept = false;
            for (String call : calls) {
              List<Double> value = NaiveFunctions.rowByRow(call, rows.subList(0, i + 1));
              kept |= !value.isEmpty();
              row.add(value.isEmpty() ? null : value.get(0));
            }
            if (kept) {
              output.add(row);
            }
          }
          return output;
        });
  }

  private Case interp() {
    long first = between((int) EARLIEST - 50, 50);
    long last = first + between(0, 400);
    int step = between(5, 90);
    String mode = oneOf(List.of("NONE", "PREV", "NEXT", "LINEAR", "VALUE"));
    return new Case(
        "_irowts, interp(level)",
        "",
        "RANGE(%s, %s) EVERY(%da) FILL(%s)"
            .formatted(literal(first), literal(last), step, mode.replace("VALUE", "VALUE, -7")),
        rows ->
            LongStream.iterate(first, time -> time <= last, time -> time + step)
                .mapToObj(
                    time ->
                        Arrays.asList((double) time, NaiveFunctions.interpolate(rows, time, mode)))
                .filter(row -> row.get(1) != null)
                .toList());
  }

  private static String literal(long time) {
    return "'" + Instant.ofEpochMilli(time) + "'";
  }

  private List<String> some(List<String> calls) {
    return Stream.generate(() -> oneOf(calls)).limit(between(1, 3)).toList();
  }

  private Long maybe(int greatest) {
    return random.nextInt(4) == 0 ? null : Long.valueOf(between(0, greatest));
  }

  private int between(int least, int greatest) {
    return least + random.nextInt(greatest - least + 1);
  }

  private <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
