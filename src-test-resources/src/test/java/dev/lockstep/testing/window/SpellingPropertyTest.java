package dev.lockstep.testing.window;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * Compares other systems' ways to fill gaps and to cut windows with naive code, on random series.
 * For a longer or another run, set the properties {@code seeds} and {@code seed}.
 */
class SpellingPropertyTest {
  private static final int EARLIEST = -100;
  private static final int LATEST = 200;

  private final List<Point> points = new ArrayList<>();
  private final List<Period> periods = new ArrayList<>();
  private final List<String> expected = new ArrayList<>();
  private Random random;

  /** A row of t. No two have the same time. */
  private record Point(long time, long key, Long value, Long first, Long second) {}

  /** A row of w, whose end may be missing or before its start. */
  private record Period(long id, long key, long start, Long end) {}

  /** A limit of TRUE_FOR. */
  private record Limit(int rows, int ticks, boolean either) {
    boolean isMetBy(List<Point> streak) {
      boolean counts = streak.size() >= rows;
      boolean lasts = last(streak).time - streak.get(0).time >= ticks;
      return either ? counts || lasts : counts && lasts;
    }

    @Override
    public String toString() {
      return ticks + "a " + (either ? "OR" : "AND") + " COUNT " + rows;
    }
  }

  @Test
  void everySpellingAgreesWithNaiveCode() throws SQLException {
    long first = Long.getLong("seed", 0);
    for (long seed = first; seed < first + Long.getLong("seeds", 20); seed++) {
      random = new Random(seed);
      String url =
          "jdbc:lockstep:threads=%d;batchSize=%d"
              .formatted(between(1, 2), List.of(1, 2, 5, 8192).get(between(0, 3)));
      try (Connection connection = DriverManager.getConnection(url);
          Statement statement = connection.createStatement()) {
        load(statement);
        String place = "seed " + seed + ", " + url + ": ";
        check(gapFill(), statement, place);
        check(fillPrevious(), statement, place);
        check(fillLinear(), statement, place);
        check(surround(), statement, place);
        check(states(), statement, place);
        check(streaks(), statement, place);
        check(rowsOfWindows(), statement, place);
        check(hopOrCumulate(), statement, place);
        check(variation(), statement, place);
        check(externalWindows(), statement, place);
        check(joinBetweenTimes(), statement, place);
        check(nearest(), statement, place);
      }
    }
  }

  private void load(Statement statement) throws SQLException {
    points.clear();
    periods.clear();
    random
        .longs(EARLIEST, LATEST)
        .distinct()
        .limit(between(1, 80))
        .boxed()
        .toList()
        .forEach(time -> points.add(new Point(time, between(0, 1), maybe(9), maybe(1), maybe(1))));
    for (long id = between(1, 12); id > 0; id--) {
      long start = between(EARLIEST, LATEST);
      periods.add(
          new Period(
              id, between(0, 2), start, between(0, 6) == 0 ? null : start + between(-5, 70)));
    }
    statement.execute("CREATE TABLE t (ts TIMESTAMP(3), k BIGINT, v BIGINT, a BIGINT, b BIGINT)");
    statement.execute("CREATE TABLE w (id BIGINT, k BIGINT, s TIMESTAMP(3), e TIMESTAMP(3))");
    statement.execute(
        points.stream()
            .map(
                p ->
                    "(%s, %s, %s, %s, %s)"
                        .formatted(literal(p.time), p.key, p.value, p.first, p.second))
            .collect(Collectors.joining(", ", "INSERT INTO t VALUES ", "")));
    statement.execute(
        periods.stream()
            .map(
                p ->
                    "(%s, %s, %s, %s)"
                        .formatted(
                            p.id, p.key, literal(p.start), p.end == null ? "NULL" : literal(p.end)))
            .collect(Collectors.joining(", ", "INSERT INTO w VALUES ", "")));
    points.sort(Comparator.comparingLong(Point::time));
  }

  /** Compares a query's rows, in any order, with those that have been expected since the last. */
  private void check(String sql, Statement statement, String place) throws SQLException {
    List<String> actual = new ArrayList<>();
    try (ResultSet results = statement.executeQuery(sql)) {
      while (results.next()) {
        Long[] row = new Long[results.getMetaData().getColumnCount()];
        for (int i = 0; i < row.length; i++) {
          row[i] = results.getObject(i + 1) == null ? null : results.getLong(i + 1);
        }
        actual.add(Arrays.toString(row));
      }
    } catch (SQLException e) {
      throw new SQLException(place + sql, e);
    }
    Collections.sort(actual);
    Collections.sort(expected);
    assertThat(place + sql, actual, is(expected));
    expected.clear();
  }

  private void expect(Object... row) {
    expected.add(Arrays.toString(row));
  }

  private void forEachSeries(Consumer<List<Point>> action) {
    points.stream().collect(Collectors.groupingBy(Point::key)).values().forEach(action);
  }

  private String gapFill() {
    int size = List.of(4, 10, 25).get(between(0, 2));
    long start = between(EARLIEST - 20, LATEST);
    long finish = start + between(1, 150);
    forEachSeries(
        rows -> {
          for (long bucket = 2 * EARLIEST; bucket < 2 * LATEST; bucket += size) {
            long from = bucket;
            List<Point> own = within(rows, from, from + size - 1);
            if (own.isEmpty() && (from + size <= start || from >= finish)) {
              continue;
            }
            Point before = last(where(rows, p -> p.time < from + size));
            Point after = first(where(rows, p -> p.time >= from));
            Point known = last(where(rows, p -> p.time < from + size && p.value != null));
            Long carried = sumOfBucket(rows, before, size);
            Long next = sumOfBucket(rows, after, size);
            Long linear = carried;
            if (own.isEmpty()) {
              long left = before == null ? 0 : floor(before.time, size);
              long right = after == null ? 0 : floor(after.time, size);
              linear =
                  carried == null || next == null
                      ? null
                      : Math.round(
                          (carried * (right - from) + next * (from - left))
                              / (double) (right - left));
            }
            expect(
                rows.get(0).key,
                from,
                own.isEmpty() ? null : own.size(),
                carried,
                Objects.requireNonNullElse(sumOfBucket(rows, known, size), -1L),
                linear);
          }
        });
    return """
        SELECT k, time_bucket_gapfill(%da, ts, %s, %s), count(*), locf(sum(v)), locf(sum(v), -1, true),
          interpolate(sum(v)) FROM t GROUP BY 1, 2"""
        .formatted(size, literal(start), literal(finish));
  }

  private static Long sumOfBucket(List<Point> rows, Point member, int size) {
    return member == null
        ? null
        : sum(within(rows, floor(member.time, size), floor(member.time, size) + size - 1));
  }

  private String fillPrevious() {
    int bound = between(0, 20);
    for (Point row : points) {
      Point known =
          last(
              where(
                  within(points, row.time - bound, row.time),
                  p -> p.key == row.key && p.value != null));
      expect(row.time, row.key, known == null ? null : known.value);
    }
    return "SELECT ts, k, v FROM t FILL METHOD PREVIOUS TIME_BOUND %da FILL_GROUP 2"
        .formatted(bound);
  }

  private String fillLinear() {
    for (Point row : points) {
      Point before = last(where(points, p -> p.time < row.time && p.value != null));
      Point after = first(where(points, p -> p.time > row.time && p.value != null));
      Long value = row.value;
      if (value == null && before != null && after != null) {
        value =
            (before.value * (after.time - row.time) + after.value * (row.time - before.time))
                / (after.time - before.time);
      }
      expect(value, row.time);
    }
    return "SELECT v, ts FROM t FILL METHOD LINEAR";
  }

  private String surround() {
    int reach = between(10, 40);
    boolean back = random.nextBoolean();
    for (long start = EARLIEST; start < LATEST; start += 10) {
      Long value = null;
      for (int distance = 0; value == null && distance <= reach; distance += 10) {
        long from = back ? start - distance : start + distance;
        value = sum(within(points, from, from + 9));
      }
      expect(start, value == null ? -1 : value);
    }
    return "SELECT _wstart, sum(v) FROM t WHERE ts >= %s AND ts < %s INTERVAL(10a) FILL(%s) SURROUND(%da, -1)"
        .formatted(literal(EARLIEST), literal(LATEST), back ? "PREV" : "NEXT", reach);
  }

  private String states() {
    int extend = between(0, 2);
    forEachSeries(
        rows -> {
          List<List<Point>> windows = new ArrayList<>();
          for (Point row : where(rows, p -> p.first != null || p.second != null)) {
            List<Point> open = last(windows);
            if (open == null
                || !fits(open.stream().map(Point::first).toList(), row.first, extend)
                || !fits(open.stream().map(Point::second).toList(), row.second, extend)) {
              windows.add(new ArrayList<>());
            }
            last(windows).add(row);
          }
          windows.forEach(window -> expect(window.get(0).key, window.size(), sum(window)));
        });
    return "SELECT k, count(*), sum(v) FROM t WHERE a IS NOT NULL OR b IS NOT NULL PARTITION BY k STATE_WINDOW(a, b) EXTEND(%d)"
        .formatted(extend);
  }

  private static boolean fits(List<Long> earlier, Long state, int extend) {
    List<Long> known = earlier.stream().filter(Objects::nonNull).toList();
    if (state == null) {
      return known.isEmpty() || extend != 2;
    }
    return known.isEmpty() ? extend != 1 : known.contains(state);
  }

  private String streaks() {
    Limit opening = new Limit(between(1, 3), between(0, 12), random.nextBoolean());
    Limit closing = new Limit(between(1, 3), between(0, 12), random.nextBoolean());
    forEachSeries(
        rows -> {
          int from = 0;
          while (true) {
            int[] start = streak(rows, from, p -> p.value != null, opening);
            int[] end =
                start == null
                    ? null
                    : streak(rows, start[1], p -> !Objects.equals(p.first, 0L), closing);
            if (end == null) {
              return;
            }
            List<Point> window = rows.subList(start[0], end[0] + 1);
            Point known = last(where(window, p -> p.value != null));
            expect(window.get(0).time, last(window).time, window.size(), sum(window), known.value);
            from = end[1] + 1;
          }
        });
    return """
        SELECT _wstart, _wend, count(*), sum(v), last(v) FROM t PARTITION BY k
        EVENT_WINDOW START WITH v IS NOT NULL END WITH a IS DISTINCT FROM 0 TRUE_FOR(start(%s), end(%s))"""
        .formatted(opening, closing);
  }

  /** Returns the first and last row of the first streak from some row on, or null. */
  private static int[] streak(List<Point> rows, int from, Predicate<Point> holds, Limit limit) {
    for (int start = from; start < rows.size(); start++) {
      for (int end = start; end < rows.size() && holds.test(rows.get(end)); end++) {
        if (limit.isMetBy(rows.subList(start, end + 1))) {
          return new int[] {start, end};
        }
      }
    }
    return null;
  }

  private String rowsOfWindows() {
    int size = between(1, 6);
    int step = between(1, size);
    forEachSeries(
        rows -> {
          for (int start = 0; start < rows.size(); start += step) {
            List<Point> window = rows.subList(start, Math.min(rows.size(), start + size));
            for (int i = 0; i < window.size(); i++) {
              Point known = last(where(window.subList(0, i + 1), p -> p.value != null));
              expect(
                  window.get(0).time,
                  last(window).time,
                  window.get(i).time,
                  known == null ? null : known.value,
                  i + 1 < window.size() ? window.get(i + 1).value : Long.valueOf(-1));
            }
          }
        });
    return "SELECT _wstart, _wend, ts, fill_forward(v), lead(v, 1, -1) FROM t PARTITION BY k COUNT_WINDOW(%d, %d)"
        .formatted(size, step);
  }

  private String hopOrCumulate() {
    boolean hops = random.nextBoolean();
    int step = between(3, 20);
    int size = hops ? between(1, 50) : step * between(1, 4);
    int origin = between(-30, 30);
    int stride = hops ? step : size;
    for (long start = origin - 100L * stride; start < LATEST; start += stride) {
      for (long end = start + (hops ? size : step); end <= start + size; end += step) {
        for (Point row : within(points, start, end - 1)) {
          expect(start, end, row.time);
        }
      }
    }
    return "SELECT window_start, window_end, ts FROM %s => %da, DATA => t, SIZE => %da, ORIGIN => %s)"
        .formatted(hops ? "HOP(SLIDE" : "CUMULATE(STEP", step, size, literal(origin));
  }

  private String variation() {
    int delta = between(0, 5);
    forEachSeries(
        rows -> {
          Long base = null;
          int index = 0;
          for (Point row : rows) {
            if (row.value != null && (base == null || Math.abs(row.value - base) > delta)) {
              index += base == null ? 0 : 1;
              base = row.value;
            }
            expect(row.time, index);
          }
        });
    return "SELECT ts, window_index FROM VARIATION(DATA => t PARTITION BY k ORDER BY ts, COL => 'v', DELTA => %d)"
        .formatted(delta);
  }

  private List<Point> during(Period period) {
    return period.end == null
        ? List.of()
        : where(within(points, period.start, period.end), p -> p.key == period.key);
  }

  private String externalWindows() {
    boolean fills = random.nextBoolean();
    for (Period period : periods) {
      List<Point> rows = during(period);
      if (!rows.isEmpty()) {
        expect(period.id, period.key, period.start, rows.size(), sum(rows));
      } else if (fills) {
        expect(period.id, period.key, period.start, -1, -2);
      }
    }
    return "SELECT x.id, k, _wstart, count(*), sum(v) FROM t PARTITION BY k EXTERNAL_WINDOW((SELECT s, e, id FROM w PARTITION BY k) x)"
        + (fills ? " FILL(VALUE_F, -1, -2)" : "");
  }

  private String joinBetweenTimes() {
    boolean prevails = random.nextBoolean();
    for (Period period : periods) {
      List<Point> rows = new ArrayList<>(during(period));
      Point before = last(where(points, p -> p.key == period.key && p.time <= period.start));
      if (prevails
          && before != null
          && !rows.contains(before)
          && period.end != null
          && period.end >= period.start) {
        rows.add(before);
      }
      expect(period.id, rows.size(), sum(rows));
    }
    return "SELECT w.id, count(t.ts), sum(t.v) FROM w WINDOW JOIN t ON (k) RANGE BETWEEN w.s AND w.e"
        + (prevails ? "" : " EXCLUDE PREVAILING");
  }

  private String nearest() {
    boolean back = random.nextBoolean();
    for (Period period : periods) {
      List<Point> rows =
          where(points, p -> p.key == period.key && p.value != null && p.value > period.id - 5);
      Point match =
          back
              ? last(where(rows, p -> p.time < period.start))
              : first(where(rows, p -> p.time >= period.start));
      expect(period.id, match == null ? null : match.time);
    }
    return "SELECT id, ts FROM w LEFT JOIN NEAREST (FROM t WHERE t.k = w.k AND v > id - 5 MATCH ts %s s) ON TRUE"
        .formatted(back ? "<" : ">=");
  }

  private static List<Point> where(List<Point> rows, Predicate<Point> test) {
    return rows.stream().filter(test).toList();
  }

  private static List<Point> within(List<Point> rows, long first, long last) {
    return where(rows, p -> p.time >= first && p.time <= last);
  }

  private static Long sum(List<Point> rows) {
    return rows.stream().map(Point::value).filter(Objects::nonNull).reduce(Long::sum).orElse(null);
  }

  private static <T> T first(List<T> list) {
    return list.isEmpty() ? null : list.get(0);
  }

  private static <T> T last(List<T> list) {
    return list.isEmpty() ? null : list.get(list.size() - 1);
  }

  private static long floor(long time, int size) {
    return time - Math.floorMod(time, size);
  }

  private static String literal(long time) {
    return "'" + Instant.ofEpochMilli(time) + "'";
  }

  private Long maybe(int greatest) {
    return between(0, 3) == 0 ? null : Long.valueOf(between(0, greatest));
  }

  private int between(int least, int greatest) {
    return least + random.nextInt(greatest - least + 1);
  }
}
