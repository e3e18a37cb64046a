package dev.lockstep.testing.window;

import dev.lockstep.testing.window.NaiveWindows.Reading;
import dev.lockstep.testing.window.NaiveWindows.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.LongPredicate;

/** The meaning of each function, spelled out over lists. It shares no code with the engine. */
final class NaiveFunctions {
  static final List<String> AGGREGATES =
      List.of(
          "count(*)",
          "sum(v)",
          "min(v)",
          "first(v)",
          "last(v)",
          "last_row(v)",
          "spread(v)",
          "percentile(v, 30)",
          "irate(v)",
          "twa(level)",
          "elapsed(ts)",
          "count(DISTINCT v)");
  static final List<String> ROW_BY_ROW =
      List.of(
          "csum(v)",
          "mavg(v, 3)",
          "diff(v)",
          "diff(v, 3)",
          "derivative(v, 1s, 1)",
          "statecount(v, 'GT', 3)",
          "stateduration(v, 'LE', 6)");

  private NaiveFunctions() {}

  /**
   * Returns an aggregate of a window that has rows.
   *
   * @param neighbours the partition's rows if the window is an interval, else none
   */
  static Double aggregate(String call, Window window, List<Reading> neighbours) {
    List<Reading> rows = window.rows();
    List<Reading> valued = rows.stream().filter(r -> r.value() != null).toList();
    double[] values = valued.stream().mapToDouble(Reading::value).toArray();
    double[] sorted = Arrays.stream(values).sorted().toArray();
    Reading before = last(neighbours.stream().filter(r -> r.time() < window.start()).toList());
    Reading after =
        neighbours.stream().filter(r -> r.time() >= window.end()).findFirst().orElse(null);
    return switch (call) {
      case "count(*)" -> (double) rows.size();
      case "count(DISTINCT v)" -> (double) Arrays.stream(values).distinct().count();
      case "last_row(v)" -> last(rows).value() == null ? null : Double.valueOf(last(rows).value());
      case "twa(level)" -> weightedAverage(window, before, after);
      case "elapsed(ts)" ->
          (double)
              ((after == null ? last(rows).time() : window.end())
                  - (before == null ? rows.get(0).time() : window.start()));
      default -> values.length == 0 ? null : Double.valueOf(ofValues(call, valued, values, sorted));
    };
  }

  private static double ofValues(
      String call, List<Reading> rows, double[] values, double[] sorted) {
    int last = values.length - 1;
    return switch (call) {
      case "sum(v)" -> Arrays.stream(values).sum();
      case "min(v)" -> sorted[0];
      case "first(v)" -> values[0];
      case "last(v)" -> values[last];
      case "spread(v)" -> sorted[last] - sorted[0];
      case "percentile(v, 30)" -> {
        int below = 30 * last / 100;
        yield sorted[below]
            + (sorted[Math.min(last, below + 1)] - sorted[below]) * (0.3 * last - below);
      }
      default -> {
        Reading newest = last(rows);
        Reading older = last(rows.stream().filter(r -> r.time() < newest.time()).toList());
        if (older == null) {
          yield 0;
        }
        long growth =
            newest.value() < older.value() ? newest.value() : newest.value() - older.value();
        yield 1000.0 * growth / (newest.time() - older.time());
      }
    };
  }

  private static double weightedAverage(Window window, Reading before, Reading after) {
    List<double[]> points = new ArrayList<>();
    if (before != null) {
      points.add(point(before, window.rows().get(0), window.start()));
    }
    window.rows().forEach(row -> points.add(new double[] {row.time(), row.level()}));
    if (after != null) {
      points.add(point(last(window.rows()), after, window.end() - 1));
    }
    double area = 0;
    for (int i = 1; i < points.size(); i++) {
      area +=
          (points.get(i)[0] - points.get(i - 1)[0]) * (points.get(i)[1] + points.get(i - 1)[1]) / 2;
    }
    double span = last(points)[0] - points.get(0)[0];
    return span == 0 ? last(points)[1] : area / span;
  }

  private static double[] point(Reading from, Reading to, long time) {
    return new double[] {
      time, NaiveWindows.between(from.time(), from.level(), to.time(), to.level(), time)
    };
  }

  /**
   * Returns the value at the last of some rows, in a list that is empty if that row is left out.
   */
  static List<Double> rowByRow(String call, List<Reading> rows) {
    Reading row = last(rows);
    List<Reading> valued = rows.stream().filter(r -> r.value() != null).toList();
    List<Double> none = List.of();
    List<Double> unknown = Collections.singletonList(null);
    if (row.value() == null) {
      return call.startsWith("state") || (call.equals("diff(v)") && rows.size() > 1)
          ? unknown
          : none;
    }
    Reading base = last(valued.subList(0, valued.size() - 1));
    double change = base == null ? -1 : row.value() - base.value();
    return switch (call) {
      case "csum(v)" -> List.of(sumOfLast(valued, valued.size()));
      case "mavg(v, 3)" -> valued.size() < 3 ? none : List.of(sumOfLast(valued, 3) / 3);
      case "diff(v)" -> rows.size() == 1 ? none : base == null ? unknown : List.of(change);
      case "diff(v, 3)" -> change < 0 ? none : List.of(change);
      case "derivative(v, 1s, 1)" ->
          change < 0 || base.time() == row.time()
              ? none
              : List.of(1000 * change / (row.time() - base.time()));
      case "statecount(v, 'GT', 3)" -> {
        int length = streak(valued, value -> value > 3).size();
        yield List.of(length == 0 ? -1.0 : length);
      }
      default -> {
        List<Reading> streak = streak(valued, value -> value <= 6);
        yield List.of(streak.isEmpty() ? -1.0 : row.time() - streak.get(0).time());
      }
    };
  }

  private static double sumOfLast(List<Reading> rows, int count) {
    return rows.stream().skip(rows.size() - count).mapToDouble(Reading::value).sum();
  }

  private static List<Reading> streak(List<Reading> rows, LongPredicate holds) {
    int from = rows.size();
    while (from > 0 && holds.test(rows.get(from - 1).value())) {
      from--;
    }
    return rows.subList(from, rows.size());
  }

  /** Returns INTERP(level) at a time, or null if the point is left out. */
  static Double interpolate(List<Reading> rows, long time, String mode) {
    Reading before = last(rows.stream().filter(r -> r.time() <= time).toList());
    Reading after = rows.stream().filter(r -> r.time() > time).findFirst().orElse(null);
    if (before != null && (before.time() == time || mode.equals("PREV"))) {
      return (double) before.level();
    }
    if (after != null && mode.equals("NEXT")) {
      return (double) after.level();
    }
    if (mode.equals("LINEAR") && before != null && after != null) {
      return point(before, after, time)[1];
    }
    return mode.equals("VALUE") ? Double.valueOf(-7) : null;
  }

  private static <T> T last(List<T> list) {
    return list.isEmpty() ? null : list.get(list.size() - 1);
  }
}
