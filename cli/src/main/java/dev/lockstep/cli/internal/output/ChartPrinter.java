package dev.lockstep.cli.internal.output;

import dev.lockstep.cli.internal.terminal.DisplayText;
import dev.lockstep.cli.internal.terminal.StandardStreams;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jline.terminal.spi.SystemStream;

/**
 * Plots each numeric column against time, in panels with their own scales over one time axis. Text
 * columns name separate lines, unless that would take too many panels.
 */
final class ChartPrinter implements ResultPrinter {
  private static final int MOST_PANELS = 12;
  private static final int TOTAL_HEIGHT = 18;
  private static final int LEAST_HEIGHT = 4;
  private static final int LEAST_WIDTH = 60;
  private static final int DEFAULT_WIDTH = 100;

  private final StandardStreams console;
  private final Columns columns;
  private final int timeColumn;
  private final List<Integer> numbers;
  private final List<Integer> keys;
  private final Map<Panel, ChartSeries> whole = new LinkedHashMap<>();
  private final Map<Panel, ChartSeries> byKey = new LinkedHashMap<>();
  private long start = Long.MAX_VALUE;
  private long end = Long.MIN_VALUE;

  private record Panel(int column, String key) {}

  ChartPrinter(StandardStreams console, Columns columns, int timeline) {
    this.console = console;
    this.columns = columns;
    List<Integer> times = where(i -> kind(i) == Type.Kind.TIMESTAMP || kind(i) == Type.Kind.DATE);
    numbers = where(columns::isNumber);
    keys = where(i -> kind(i) == Type.Kind.TEXT);
    if (times.isEmpty() || numbers.isEmpty()) {
      throw new LockstepException(
          Code.INVALID_STATEMENT,
          "A chart needs a time column and a numeric column; select both, or use another format");
    }
    timeColumn = times.contains(timeline) ? timeline : times.get(0);
  }

  private Type.Kind kind(int column) {
    return columns.list().get(column).type().kind();
  }

  private List<Integer> where(IntPredicate wanted) {
    return IntStream.range(0, columns.size()).filter(wanted).boxed().toList();
  }

  @Override
  public void write(Batch batch, int row) {
    if (!(batch.column(timeColumn).get(row) instanceof Long time)) {
      return;
    }
    start = Math.min(start, time);
    end = Math.max(end, time);
    for (int column : numbers) {
      if (batch.column(column).get(row) instanceof Number value
          && Double.isFinite(value.doubleValue())) {
        add(whole, new Panel(column, ""), time, value);
        if (splitsByKey()) {
          add(byKey, new Panel(column, key(batch, row)), time, value);
        }
      }
    }
  }

  private boolean splitsByKey() {
    return !keys.isEmpty() && byKey.size() <= MOST_PANELS;
  }

  private String key(Batch batch, int row) {
    return keys.stream()
        .map(column -> columns.label(column) + "=" + columns.text(batch, row, column))
        .collect(Collectors.joining(", ", " (", ")"));
  }

  private static void add(Map<Panel, ChartSeries> panels, Panel panel, long time, Number value) {
    panels.computeIfAbsent(panel, absent -> new ChartSeries()).add(time, value.doubleValue());
  }

  @Override
  public void finish() {
    Map<Panel, ChartSeries> panels = splitsByKey() ? byKey : whole;
    if (panels.isEmpty()) {
      console.note("There is nothing to plot");
      return;
    }
    int terminal = console.width(SystemStream.Output);
    int width =
        (terminal == 0 ? DEFAULT_WIDTH : Math.max(LEAST_WIDTH, terminal))
            - ChartPanel.AXIS_WIDTH
            - 3;
    int height = Math.max(LEAST_HEIGHT, TOTAL_HEIGHT / panels.size() - 1);
    String margin = " ".repeat(ChartPanel.AXIS_WIDTH + 1);
    panels.forEach(
        (panel, series) -> {
          console.println(margin + DisplayText.escape(columns.label(panel.column) + panel.key));
          new ChartPanel(series, start, end, width, height).lines().forEach(console::println);
        });
    console.println(margin + "└" + "─".repeat(width));
    String first = time(start);
    console.println(
        margin + first + DisplayText.padLeft(" " + time(end), width + 1 - first.length()));
    if (!keys.isEmpty() && !splitsByKey()) {
      console.note("The text columns have too many values for a line each, so they are ignored");
    }
  }

  private String time(long ticks) {
    return Values.format(ticks, columns.list().get(timeColumn).type(), columns.zone())
        .replaceFirst("\\.0+$|(\\.\\d*[1-9])0+$", "$1");
  }
}
