package dev.lockstep.cli.internal.output;

import com.google.common.base.CharMatcher;
import dev.lockstep.cli.internal.terminal.StandardStreams;
import dev.lockstep.engine.Batch;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Prints CSV. NULL is an empty field and the empty string is {@code ""}.
 *
 * <p>For spreadsheets it starts with a byte order mark, ends lines with CR LF, and puts an
 * apostrophe before any text that they would take for a formula.
 */
final class CsvPrinter implements ResultPrinter {
  private static final CharMatcher NEEDS_QUOTES = CharMatcher.anyOf(",;\"\r\n\t");

  /** The start of a formula, after what a spreadsheet may skip; the last four are full-width. */
  private static final Pattern FORMULA =
      Pattern.compile("[\t\r\n]|[\\p{Z}\\p{C}]*+[-=+@\\x{ff1d}\\x{ff0b}\\x{ff0d}\\x{ff20}]");

  private final StandardStreams console;
  private final Columns columns;
  private final boolean forSpreadsheets;
  private boolean started;

  CsvPrinter(StandardStreams console, Columns columns, boolean forSpreadsheets) {
    this.console = console;
    this.columns = columns;
    this.forSpreadsheets = forSpreadsheets;
  }

  @Override
  public void write(Batch batch, int row) {
    start();
    print("", column -> field(columns.text(batch, row, column), columns.isNumber(column)));
  }

  @Override
  public void finish() {
    start();
  }

  private void start() {
    if (!started) {
      started = true;
      print(forSpreadsheets ? "\ufeff" : "", column -> field(columns.label(column), false));
    }
  }

  private void print(String prefix, IntFunction<String> fields) {
    StringBuilder line = new StringBuilder(prefix);
    for (int column = 0; column < columns.size(); column++) {
      line.append(column == 0 ? "" : ",").append(fields.apply(column));
    }
    console.println(forSpreadsheets ? line.append('\r') : line);
  }

  private String field(@Nullable String value, boolean isNumber) {
    if (value == null) {
      return "";
    }
    boolean plainNumber = isNumber && !value.endsWith("Infinity");
    String text =
        forSpreadsheets && !plainNumber && FORMULA.matcher(value).lookingAt() ? "'" + value : value;
    boolean plain =
        !text.isEmpty() && text.equals(text.strip()) && NEEDS_QUOTES.matchesNoneOf(text);
    return plain ? text : '"' + text.replace("\"", "\"\"") + '"';
  }
}
