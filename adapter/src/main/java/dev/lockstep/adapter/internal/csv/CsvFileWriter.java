package dev.lockstep.adapter.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Utf8;
import dev.lockstep.adapter.internal.io.BatchWriter;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.WrittenZones;
import dev.lockstep.adapter.internal.text.CellText;
import dev.lockstep.adapter.internal.text.RecordLimit;
import dev.lockstep.adapter.internal.text.TextOutput;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.CharBuffer;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Writes RFC 4180 text in UTF-8, quoting whatever would otherwise read back as something else. */
final class CsvFileWriter implements BatchWriter {

  private static final int BUFFER_CHARACTERS = 1 << 16;
  private static final CharMatcher STARTS_FORMULA = CharMatcher.anyOf("=+-@\t\r");

  /** Any of these could be taken for the delimiter by a reader that has to guess it. */
  private static final CharMatcher STRUCTURAL = CharMatcher.anyOf("\"\r\n,;\t|");

  private static final Pattern MISLEADING_START =
      Pattern.compile("PAR1|ARROW1|(?i:sep=)|\ufeff|```");

  private final List<Column> columns;
  private final OutputStream output;
  private final StringBuilder text = new StringBuilder();
  private final char delimiter;
  private final String nullText;
  private final boolean spreadsheet;
  private boolean started;

  /** Whether this is the first row, and has no time. */
  private boolean mayLookLikeUnits;

  /** Times without an offset are written in the zone that they would be read in. */
  private final List<ZoneId> zones;

  /** Starts a file; its name picks the delimiter and the compression unless the options do. */
  CsvFileWriter(
      OutputStream file, String name, List<Column> columns, FileOptions options, ZoneId zone)
      throws IOException {
    String lowerName = name.toLowerCase(Locale.ROOT);
    boolean tabs = lowerName.matches(".*\\.(tsv|tab)(\\.\\w+)?");
    this.columns = columns;
    this.delimiter = (char) CsvSyntax.of(options, tabs ? '\t' : ',').delimiter();
    this.nullText = options.values().getOrDefault("nullstr", "");
    this.spreadsheet = options.flag("spreadsheet", false);

    if (STRUCTURAL.or(CharMatcher.is(delimiter)).matchesAnyOf(nullText)) {
      throw options.invalid("nullstr", "free of quotes, delimiters and line ends");
    }
    output = TextOutput.open(file, name, options);
    zones =
        columns.stream()
            .map(
                column ->
                    spreadsheet
                        ? WrittenZones.ofColumn(column.name(), options, options.zone(zone))
                        : options.zone(zone))
            .toList();
    // Excel takes a file without the byte-order mark for one in a legacy code page.
    text.append(spreadsheet ? "\ufeff" : "");
    if (options.flag("header", true)) {
      for (int column = 0; column < columns.size(); column++) {
        String label = columns.get(column).name();
        appendText(label, column == 0 && MISLEADING_START.matcher(label).lookingAt());
        endCell(column);
      }
    }
  }

  @Override
  public void write(Batch batch) throws IOException {
    for (int row = 0; row < batch.size(); row++) {
      int start = text.length();
      mayLookLikeUnits = !started && lacksTimes(batch, row);
      started = true;
      for (int column = 0; column < columns.size(); column++) {
        Object value = batch.column(column).get(row);
        if (value == null) {
          text.append(nullText);
        } else {
          append(value, column);
        }
        endCell(column);
      }
      if (text.length() - start == columns.size()) {
        markRowOfNulls(start);
      }
      if (text.length() - start > RecordLimit.DEFAULT.bytes() / 3) {
        RecordLimit.checkWritten(Utf8.encodedLength(CharBuffer.wrap(text, start, text.length())));
      }
      if (text.length() >= BUFFER_CHARACTERS) {
        flush();
      }
    }
  }

  @Override
  public void finish() throws IOException {
    flush();
    output.close();
  }

  private boolean lacksTimes(Batch batch, int row) {
    int[] times =
        IntStream.range(0, columns.size())
            .filter(
                column ->
                    List.of(Type.Kind.TIMESTAMP, Type.Kind.DATE)
                        .contains(columns.get(column).type().kind()))
            .toArray();
    return times.length > 0
        && Arrays.stream(times).allMatch(column -> batch.column(column).isNull(row));
  }

  /** Readers pass over a row of bare delimiters, so one cell says NULL in another way. */
  private void markRowOfNulls(int start) {
    IntStream.range(0, columns.size())
        .filter(column -> !isTextual(columns.get(column).type()))
        .findFirst()
        .ifPresentOrElse(
            column -> text.insert(start + column, "\"\""), () -> text.insert(start, "NULL"));
  }

  private static boolean isTextual(Type type) {
    return switch (type.kind()) {
      case TEXT, BINARY, DURATION, MONTHS, OTHER -> true;
      default -> false;
    };
  }

  private void append(Object value, int column) {
    Type type = columns.get(column).type();
    String cell =
        spreadsheet
            ? Values.format(value, type, zones.get(column))
            : TextOutput.format(value, type, zones.get(column));
    if (isTextual(type)) {
      // Unquoted, these could be taken for units, a repeated header, a footer or several columns.
      appendText(
          cell,
          mayLookLikeUnits
              || cell.equals(columns.get(column).name())
              || CsvFooter.mayBeFooter(cell)
              || (columns.size() == 1 && cell.indexOf(' ') >= 0));
    } else if (cell.indexOf(delimiter) >= 0) {
      text.append('"').append(cell).append('"');
    } else {
      text.append(cell);
    }
  }

  private void appendText(String value, boolean misleads) {
    String cell =
        spreadsheet && !value.isEmpty() && STARTS_FORMULA.matches(value.charAt(0))
            ? "'" + value
            : value;
    boolean quoted =
        misleads
            || cell.isEmpty()
            || cell.charAt(0) == ' '
            || cell.charAt(0) == '#'
            || cell.endsWith(" ")
            || cell.equals(nullText)
            || CellText.NULL_MARKERS.contains(cell)
            || cell.indexOf(delimiter) >= 0
            || STRUCTURAL.matchesAnyOf(cell);
    if (quoted) {
      text.append('"').append(cell.replace("\"", "\"\"")).append('"');
    } else {
      text.append(cell);
    }
  }

  private void endCell(int column) {
    text.append(column + 1 < columns.size() ? delimiter : '\n');
  }

  private void flush() throws IOException {
    output.write(text.toString().getBytes(UTF_8));
    text.setLength(0);
  }
}
