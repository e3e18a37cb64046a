package dev.lockstep.testing.window;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The meaning of each window clause, spelled out over lists. It shares no code with the engine. */
final class NaiveWindows {
  private NaiveWindows() {}

  /** A row: {@code value} and {@code state} may be NULL, {@code level} is not. */
  record Reading(long time, Long key, Long value, Long state, long level) {}

  /** The rows of a window; {@code end} is as {@code _wend} shows it. */
  record Window(long start, long end, List<Reading> rows) {
    static Window spanning(List<Reading> rows) {
      return new Window(rows.get(0).time(), rows.get(rows.size() - 1).time(), rows);
    }
  }

  /** Returns every interval that overlaps a range, empty or not. */
  static List<Window> intervals(
      List<Reading> rows, long size, long offset, long step, long first, long last) {
    List<Window> windows = new ArrayList<>();
    for (long start = offset - 1000 * step; start <= last; start += step) {
      long from = start;
      if (start + size > first) {
        windows.add(
            new Window(
                start,
                start + size,
                rows.stream().filter(r -> r.time() >= from && r.time() < from + size).toList()));
      }
    }
    return windows;
  }

  static List<Window> sessions(List<Reading> rows, long gap) {
    List<Window> windows = new ArrayList<>();
    int from = 0;
    for (int i = 1; i <= rows.size(); i++) {
      if (i == rows.size() || rows.get(i).time() - rows.get(i - 1).time() > gap) {
        windows.add(Window.spanning(rows.subList(from, i)));
        from = i;
      }
    }
    return windows;
  }

  static List<Window> counts(List<Reading> rows, int size, int step) {
    List<Window> windows = new ArrayList<>();
    for (int from = 0; from < rows.size(); from += step) {
      windows.add(Window.spanning(rows.subList(from, Math.min(rows.size(), from + size))));
    }
    return windows;
  }

  static List<Window> events(
      List<Reading> rows, Predicate<Reading> opens, Predicate<Reading> closes) {
    List<Window> windows = new ArrayList<>();
    int from = -1;
    for (int i = 0; i < rows.size(); i++) {
      if (from < 0 && opens.test(rows.get(i))) {
        from = i;
      }
      if (from >= 0 && closes.test(rows.get(i))) {
        windows.add(Window.spanning(rows.subList(from, i + 1)));
        from = -1;
      }
    }
    return windows;
  }

  static List<Window> states(List<Reading> rows, int extend) {
    List<int[]> runs = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Long state = rows.get(i).state();
      int[] run = runs.isEmpty() ? null : runs.get(runs.size() - 1);
      if (run != null && rows.get(run[0]).state().equals(state)) {
        run[1] = i;
      } else if (state != null) {
        runs.add(new int[] {i, i});
      }
    }
    List<Window> windows = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      int from = runs.get(i)[0];
      int to = runs.get(i)[1];
      long start = rows.get(from).time();
      long end = rows.get(to).time();
      if (extend == 1 && i == runs.size() - 1) {
        to = rows.size() - 1;
        end = rows.get(to).time();
      } else if (extend == 1) {
        to = runs.get(i + 1)[0] - 1;
        end = Math.max(end, rows.get(to + 1).time() - 1);
      } else if (extend == 2) {
        from = i == 0 ? 0 : runs.get(i - 1)[1] + 1;
        start = i == 0 ? rows.get(0).time() : Math.min(start, rows.get(from - 1).time() + 1);
      }
      windows.add(new Window(start, end, rows.subList(from, to + 1)));
    }
    return windows;
  }

  /** Fills the NULLs of a column whose values lie at the given times. */
  static List<Double> fill(List<Double> column, List<Long> times, String mode) {
    List<Double> filled = new ArrayList<>();
    for (int i = 0; i < column.size(); i++) {
      int before = i;
      while (before >= 0 && column.get(before) == null) {
        before--;
      }
      int after = i;
      while (after < column.size() && column.get(after) == null) {
        after++;
      }
      Double earlier = before < 0 ? null : column.get(before);
      Double later = after == column.size() ? null : column.get(after);
      Double value = column.get(i);
      if (value == null) {
        value =
            switch (mode) {
              case "PREV" -> earlier;
              case "NEXT" -> later;
              case "VALUE" -> Double.valueOf(-7);
              case "LINEAR" ->
                  earlier == null || later == null
                      ? null
                      : Double.valueOf(
                          between(
                              times.get(before), earlier, times.get(after), later, times.get(i)));
              default -> null;
            };
      }
      filled.add(value);
    }
    return filled;
  }

  static double between(long fromTime, double from, long toTime, double to, long time) {
    return from + (to - from) * (time - fromTime) / (toTime - fromTime);
  }
}
