package dev.lockstep.cli.internal.output;

import dev.lockstep.cli.internal.terminal.DisplayText;
import dev.lockstep.cli.internal.terminal.StandardStreams;
import dev.lockstep.engine.Batch;
import java.util.ArrayList;
import java.util.List;

/**
 * Prints an aligned table. The first rows settle the widths, so that a result of any length
 * streams; a later value that is wider widens its column from there on.
 */
final class TablePrinter implements ResultPrinter {
  private static final int ROWS_MEASURED = 10_000;

  private final StandardStreams console;
  private final Columns columns;
  private final int[] widths;
  private final String[] labels;
  private final List<String[]> held = new ArrayList<>();
  private boolean started;

  TablePrinter(StandardStreams console, Columns columns) {
    this.console = console;
    this.columns = columns;
    this.widths = new int[columns.size()];
    this.labels = new String[columns.size()];
    for (int column = 0; column < labels.length; column++) {
      labels[column] = measure(column, columns.label(column));
    }
  }

  private String measure(int column, String text) {
    String shown = DisplayText.escape(text);
    widths[column] = Math.max(widths[column], DisplayText.width(shown));
    return shown;
  }

  @Override
  public void write(Batch batch, int row) {
    String[] cells = new String[widths.length];
    for (int column = 0; column < cells.length; column++) {
      String text = columns.text(batch, row, column);
      cells[column] = measure(column, text == null ? "NULL" : text);
    }
    held.add(cells);
    if (held.size() == ROWS_MEASURED) {
      printHeld();
    }
  }

  @Override
  public void finish() {
    boolean empty = !started && held.isEmpty();
    printHeld();
    if (!empty) {
      printRule();
    }
  }

  private void printHeld() {
    if (!started) {
      started = true;
      printRule();
      print(labels);
      printRule();
    }
    held.forEach(this::print);
    held.clear();
  }

  private void printRule() {
    StringBuilder line = new StringBuilder("+");
    for (int width : widths) {
      line.append("-".repeat(width + 2)).append('+');
    }
    console.println(line);
  }

  private void print(String[] cells) {
    StringBuilder line = new StringBuilder("|");
    for (int column = 0; column < cells.length; column++) {
      String padded =
          columns.isNumber(column)
              ? DisplayText.padLeft(cells[column], widths[column])
              : DisplayText.padRight(cells[column], widths[column]);
      line.append(' ').append(padded).append(" |");
    }
    console.println(line);
  }
}
