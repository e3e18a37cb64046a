package dev.lockstep.cli.internal.output;

import dev.lockstep.cli.internal.terminal.DisplayText;
import dev.lockstep.cli.internal.terminal.StandardStreams;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Prints an object for each row, on a line of its own. A repeated label gets a suffix, as in {@code
 * a_2}.
 */
final class JsonPrinter implements ResultPrinter {
  private final StandardStreams console;
  private final Columns columns;
  private final List<String> keys;
  private final boolean inArray;

  /** The last row so far, which waits to learn whether it needs a comma. */
  private @Nullable StringBuilder previous;

  JsonPrinter(StandardStreams console, Columns columns, boolean inArray) {
    this.inArray = inArray;
    this.console = console;
    this.columns = columns;
    Set<String> names = new LinkedHashSet<>();
    for (int column = 0; column < columns.size(); column++) {
      String name = columns.label(column);
      for (int repeat = 2; !names.add(name); repeat++) {
        name = columns.label(column) + "_" + repeat;
      }
    }
    this.keys = names.stream().map(JsonPrinter::quote).toList();
  }

  @Override
  public void write(Batch batch, int row) {
    if (inArray) {
      console.println(previous == null ? "[" : previous.append(','));
    }
    StringBuilder object = new StringBuilder("{");
    for (int column = 0; column < keys.size(); column++) {
      object.append(column == 0 ? "" : ",").append(keys.get(column)).append(':');
      String text = columns.text(batch, row, column);
      object.append(text == null || isBare(column, text) ? text : quote(text));
    }
    previous = object.append('}');
    if (!inArray) {
      console.println(object);
    }
  }

  /** JSON has no number for NaN and the infinities, so they are strings. */
  private boolean isBare(int column, String text) {
    return columns.list().get(column).type().equals(Type.BOOLEAN)
        || (columns.isNumber(column) && Character.isDigit(text.charAt(text.length() - 1)));
  }

  @Override
  public void finish() {
    if (inArray) {
      console.println(previous == null ? "[]" : previous.append("\n]"));
    }
  }

  private static String quote(String text) {
    return '"' + DisplayText.escape(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }
}
