package dev.lockstep.testing.script;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A query's result in the spelling of scripts, and its comparison with the expected rows. */
final class Rows {
  private static final double TOLERANCE = 1e-9;
  private static final Pattern CELL = Pattern.compile("\\G\\s*('(?:[^']|'')*+'|[^|]*?)\\s*(\\||$)");
  private static final Pattern NEEDS_QUOTES =
      Pattern.compile("^$|^NULL$|^['\\s]|\\s$|[|\\p{Cntrl}]");

  private final List<Integer> types = new ArrayList<>();
  private final List<String> labels = new ArrayList<>();
  private final List<List<String>> rows = new ArrayList<>();
  private final Run run;

  /** Reads a result. Times are compared to as many digits as the run shows. */
  Rows(ResultSet results, Run run) throws SQLException {
    this.run = run;
    ResultSetMetaData columns = results.getMetaData();
    for (int column = 1; column <= columns.getColumnCount(); column++) {
      boolean isInterval = columns.getColumnTypeName(column).matches("INTERVAL_.*|interval");
      // Intervals are cut to as many digits as times are.
      types.add(isInterval ? Types.TIME : columns.getColumnType(column));
      labels.add(spell(columns.getColumnLabel(column)));
    }
    while (results.next()) {
      List<String> row = new ArrayList<>();
      for (int column = 0; column < types.size(); column++) {
        String cell = spell(text(results, column));
        row.add(isTime(column) ? trimFraction(cell) : cell);
      }
      rows.add(row);
    }
  }

  /** Avatica's result sets spell decimals, bytes and intervals in ways of their own. */
  private @Nullable String text(ResultSet results, int column) throws SQLException {
    String text = run.text(results, column + 1);
    if (text == null || run.timeDigits() > 3) {
      return text;
    }
    String typeName = results.getMetaData().getColumnTypeName(column + 1);
    if (typeName.startsWith("INTERVAL_")) {
      long amount = results.getLong(column + 1);
      return typeName.matches(".*(YEAR|MONTH).*")
          ? Values.format(amount, Type.MONTHS, ZoneOffset.UTC)
          : Values.format(Duration.ofMillis(amount).toNanos(), Type.DURATION, ZoneOffset.UTC);
    }
    return switch (types.get(column)) {
      case Types.DECIMAL -> results.getBigDecimal(column + 1).toPlainString();
      case Types.BINARY, Types.VARBINARY -> HexFormat.of().formatHex(results.getBytes(column + 1));
      default -> text;
    };
  }

  /** Cuts a line of a script into cells. */
  static List<String> split(String line) {
    List<String> cells = new ArrayList<>();
    Matcher cell = CELL.matcher(line);
    while (cell.find()) {
      cells.add(cell.group(1));
      if (cell.group(2).isEmpty()) {
        break;
      }
    }
    return cells;
  }

  int size() {
    return rows.size();
  }

  /** Returns how the result differs from the expected labels and rows, or null. */
  @Nullable String difference(List<List<String>> expected, boolean unordered) {
    if (!expected.get(0).equals(labels)) {
      return "expected the columns " + expected.get(0);
    }
    List<List<String>> wanted = expected.subList(1, expected.size());
    if (wanted.size() != rows.size()) {
      return "expected " + wanted.size() + " rows, got " + rows.size();
    }
    List<List<String>> unmatched = new ArrayList<>(rows);
    for (List<String> row : wanted) {
      int candidates = unordered ? unmatched.size() : 1;
      int match = 0;
      while (match < candidates && !matches(row, unmatched.get(match))) {
        match++;
      }
      if (match == candidates) {
        return "expected row " + (rows.size() - unmatched.size() + 1) + " to be " + row;
      }
      unmatched.remove(match);
    }
    return null;
  }

  /** Returns the result as aligned lines of a script. */
  List<String> lines() {
    List<List<String>> all = new ArrayList<>(List.of(labels));
    all.addAll(rows);
    int[] widths = new int[labels.size()];
    for (List<String> row : all) {
      for (int column = 0; column < widths.length; column++) {
        widths[column] = Math.max(widths[column], row.get(column).length());
      }
    }
    List<String> lines = new ArrayList<>();
    for (List<String> row : all) {
      List<String> cells = new ArrayList<>();
      for (int column = 0; column < widths.length; column++) {
        cells.add(row.get(column) + " ".repeat(widths[column] - row.get(column).length()));
      }
      lines.add(("--> " + String.join(" | ", cells)).stripTrailing());
    }
    return lines;
  }

  private boolean matches(List<String> expected, List<String> actual) {
    boolean same = expected.size() == actual.size();
    for (int column = 0; same && column < actual.size(); column++) {
      same = matches(column, expected.get(column), actual.get(column));
    }
    return same;
  }

  private boolean matches(int column, String expected, String actual) {
    if (isTime(column)) {
      return trimFraction(expected).equals(actual);
    }
    int type = types.get(column);
    return expected.equals(actual)
        || ((type == Types.DOUBLE || type == Types.REAL || type == Types.FLOAT)
            && isClose(expected, actual));
  }

  private static boolean isClose(String expected, String actual) {
    try {
      double wanted = Double.parseDouble(expected);
      return Double.isFinite(wanted)
          && Math.abs(wanted - Double.parseDouble(actual))
              <= TOLERANCE * Math.max(1, Math.abs(wanted));
    } catch (NumberFormatException e) {
      return false;
    }
  }

  private boolean isTime(int column) {
    return types.get(column) == Types.TIMESTAMP || types.get(column) == Types.TIME;
  }

  private String trimFraction(String time) {
    String kept = time.replaceAll("(\\.\\d{" + run.timeDigits() + "})\\d+$", "$1");
    String trimmed = kept.contains(".") ? kept.replaceAll("\\.?0*$", "") : kept;
    return trimmed.equals("-00:00:00") ? "00:00:00" : trimmed;
  }

  private static String spell(@Nullable String value) {
    if (value == null) {
      return "NULL";
    }
    if (!NEEDS_QUOTES.matcher(value).find()) {
      return value;
    }
    return "'"
        + value.replace("'", "''").replace("\n", "\\n").replace("\r", "\\r").replace("\t", "\\t")
        + "'";
  }
}
