package dev.lockstep.dialect.internal.statement;

import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.postgres.PostgresSyntax;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Parses the functions in FROM that read a file or count. Each becomes a call of a table macro,
 * whose arguments are strings.
 */
public final class TableFunctions {
  /** Takes a path, and then each option's name and value. */
  public static final String READ_FILE = "$READ_FILE";

  /**
   * Takes the column's name, the first value, the end, whether the end is included, and the step.
   * For times there follows the step's unit: NANOS, DAYS or MONTHS.
   */
  public static final String SEQUENCE = "$SEQUENCE";

  private static final int MOST_WRITTEN_OUT = 100;

  /** Takes the parts of a supertable's name, and gives the tags and the name of each child. */
  public static final String CHILDREN = "SELECT TAGS";

  /** The option that names a file's format; without it, the extension does. */
  public static final String FORMAT = "format";

  private static final Map<String, String> FORMATS =
      Map.of(
          "read_csv",
          "csv",
          "read_csv_auto",
          "csv",
          "read_parquet",
          "parquet",
          "parquet_scan",
          "parquet",
          "read_json",
          "json",
          "read_json_auto",
          "json",
          "read_ndjson",
          "json",
          "read_ndjson_auto",
          "json",
          "read_arrow",
          "arrow",
          "read_xlsx",
          "xlsx");
  private static final List<String> SEQUENCES =
      List.of("range", "generate_series", "long_sequence");

  private TableFunctions() {}

  /** Reads the arguments of a function in FROM, or nothing if it is none of these. */
  public static @Nullable SqlNode readArguments(GeneratedParser parser, String name)
      throws ParseException {
    String function = name.toLowerCase(Locale.ROOT);
    if (!isKnown(function)) {
      return null;
    }
    TokenCursor cursor = new TokenCursor(parser);
    cursor.expect("(");
    String format = FORMATS.get(function);
    SqlNode call = format == null ? sequence(cursor, function) : file(cursor, format);
    cursor.expect(")");
    return call;
  }

  /** Reads {@code TABLE(function(..))}, or nothing if the function is none of these. */
  public static @Nullable SqlNode readTableCall(GeneratedParser parser) throws ParseException {
    TokenCursor cursor = new TokenCursor(parser);
    if (!isKnown(cursor.word(2).toLowerCase(Locale.ROOT)) || !cursor.accept("TABLE (")) {
      return null;
    }
    SqlNode call = readArguments(parser, cursor.skip());
    cursor.expect(")");
    return call;
  }

  private static boolean isKnown(String function) {
    return FORMATS.containsKey(function) || SEQUENCES.contains(function);
  }

  private static SqlNode file(TokenCursor cursor, String format) throws ParseException {
    SqlParserPos position = cursor.position();
    String path =
        cursor.at("[") || cursor.at("ARRAY [") ? CopyParser.list(cursor) : cursor.string();
    Map<String, String> options = new LinkedHashMap<>();
    while (cursor.accept(",")) {
      CopyParser.readOption(cursor, options);
    }
    // DuckDB's read_json takes a format of its own, which here the file shows.
    if (options.put(FORMAT, format) != null && !format.equals("json")) {
      throw new StatementException(position, "The function's name gives the format");
    }
    return file(path, options, position);
  }

  static SqlNode file(String path, Map<String, String> options, SqlParserPos position) {
    List<String> arguments = new ArrayList<>(List.of(path));
    options.forEach((name, value) -> arguments.addAll(List.of(name, value)));
    return call(READ_FILE, arguments, position);
  }

  private static SqlNode sequence(TokenCursor cursor, String function) throws ParseException {
    SqlParserPos position = cursor.position();
    if (function.equals("long_sequence")) {
      return call(SEQUENCE, List.of("x", "1", integer(cursor), "true", "1"), position);
    }
    String includesEnd = String.valueOf(function.equals("generate_series"));
    if (areWrittenTimes(cursor)) {
      String first = time(cursor);
      cursor.expect(",");
      String end = time(cursor);
      cursor.expect(",");
      List<String> arguments = new ArrayList<>(List.of(function, first, end, includesEnd));
      arguments.addAll(timeStep(cursor));
      return call(SEQUENCE, arguments, position);
    }
    if (!areWrittenOut(cursor)) {
      return computedSeries(
          cursor, function.equals("range") ? PostgresSyntax.RANGE : PostgresSyntax.SERIES);
    }
    String first = "0";
    String end = integer(cursor);
    if (cursor.accept(",")) {
      first = end;
      end = integer(cursor);
    }
    String step = cursor.accept(",") ? integer(cursor) : "1";
    return call(SEQUENCE, List.of(function, first, end, includesEnd, step), position);
  }

  /**
   * Returns the table of the integers from 1 up to and including another, in a column of some name.
   * A short one is written out, which every host can run.
   */
  public static SqlNode counting(String column, long last, SqlParserPos position) {
    if (last > MOST_WRITTEN_OUT) {
      return call(SEQUENCE, List.of(column, "1", String.valueOf(last), "true", "1"), position);
    }
    List<SqlNode> rows = new ArrayList<>();
    for (long number = 1; number <= last; number++) {
      SqlNode value = SqlLiteral.createExactNumeric(String.valueOf(number), position);
      rows.add(SqlStdOperatorTable.ROW.createCall(position, value));
    }
    return SqlStdOperatorTable.AS.createCall(
        position,
        SqlStdOperatorTable.VALUES.createCall(position, rows),
        new SqlIdentifier(column, position),
        new SqlIdentifier(column, position));
  }

  /** Returns what to tell a host that lacks a function, if only Lockstep's driver has it. */
  public static @Nullable String whenLacking(String function) {
    return switch (function) {
      case READ_FILE -> "No file can be read by its path here; name a schema's table";
      case SEQUENCE ->
          "RANGE, GENERATE_SERIES, LONG_SEQUENCE, and HOP or CUMULATE of over %s steps, need Lockstep's driver"
              .formatted(MOST_WRITTEN_OUT);
      default -> null;
    };
  }

  private static boolean areWrittenOut(TokenCursor cursor) {
    int ahead = 0;
    while (cursor.isNumber(ahead) || cursor.word(ahead).matches("[-,]")) {
      ahead++;
    }
    return cursor.word(ahead).equals(")");
  }

  private static boolean areWrittenTimes(TokenCursor cursor) {
    int ahead = 0;
    for (int bound = 0; bound < 2; bound++) {
      while (cursor.isString(ahead)
          || cursor.word(ahead).matches("TIMESTAMP(TZ)?|DATE|::|WITH|TIME|ZONE")) {
        ahead++;
      }
      if (!cursor.word(ahead++).equals(",")) {
        return false;
      }
    }
    return true;
  }

  private static SqlNode computedSeries(TokenCursor cursor, String function) throws ParseException {
    SqlParserPos position = cursor.position();
    List<SqlNode> bounds = new ArrayList<>();
    do {
      bounds.add(cursor.expression());
    } while (cursor.accept(","));
    if (bounds.size() == 3) {
      bounds.set(2, step(bounds.get(2), cursor.language()));
    }
    return SqlStdOperatorTable.UNNEST.createCall(
        position, PostgresSyntax.series(function, bounds, position));
  }

  private static String integer(TokenCursor cursor) {
    String sign = cursor.accept("-") ? "-" : "";
    if (!cursor.isNumber(0) || !cursor.word(0).chars().allMatch(Character::isDigit)) {
      throw cursor.expected("a whole number, written out");
    }
    return String.valueOf(Long.parseLong(sign + cursor.skip()));
  }

  private static String time(TokenCursor cursor) {
    cursor.acceptAny("TIMESTAMP WITH TIME ZONE", "TIMESTAMP", "DATE");
    String text = cursor.string();
    cursor.acceptAny(":: TIMESTAMP", ":: TIMESTAMPTZ", ":: DATE");
    return text;
  }

  private static List<String> timeStep(TokenCursor cursor) throws ParseException {
    SqlParserPos position = cursor.position();
    int sign = cursor.accept("-") ? -1 : 1;
    if (cursor.isNumber(0) && cursor.has(Dialect.Switch.NUMBERS_ARE_COLUMN_TICKS)) {
      long tick = Timestamps.nanosPerTick(cursor.language().timeDigits());
      return List.of(
          String.valueOf(Math.multiplyExact(sign * tick, Long.parseLong(integer(cursor)))),
          "NANOS");
    }
    SqlNode written =
        cursor.at("INTERVAL") && cursor.isNumber(1)
            ? countedInterval(cursor)
            : step(cursor.expression(), cursor.language());
    if (!(written instanceof SqlLiteral literal)
        || !SqlTypeName.INTERVAL_TYPES.contains(literal.getTypeName())) {
      throw new StatementException(position, "The step must be a duration, such as 5m");
    }
    DurationLiteral step = DurationLiteral.of(literal);
    long amount = sign * step.amount();
    if (literal.getTypeName() == SqlTypeName.INTERVAL_DAY) {
      return List.of(String.valueOf(amount / DurationLiteral.Unit.DAY.size()), "DAYS");
    }
    return List.of(String.valueOf(amount), step.unit().isCalendar() ? "MONTHS" : "NANOS");
  }

  /** Reads a step that is text; where {@code 1M} is a month and not a minute, in those units. */
  private static SqlNode step(SqlNode written, Language language) {
    String text =
        written instanceof SqlCharStringLiteral literal ? literal.getValueAs(String.class) : "";
    if (!language.has(Dialect.Switch.CASE_SENSITIVE_UNITS) || !text.matches("-?\\d+[a-zA-Z]")) {
      return PostgresSyntax.asDuration(written);
    }
    DurationLiteral length =
        DurationLiteral.parse(text.replace("-", ""), written.getParserPosition(), language);
    return text.startsWith("-") ? length.negate() : length;
  }

  /** Reads {@code INTERVAL 5 MINUTE}, of which the grammar would make a product. */
  private static SqlNode countedInterval(TokenCursor cursor) {
    SqlParserPos position = cursor.position();
    cursor.expect("INTERVAL");
    int count = cursor.integer();
    DurationLiteral.Unit unit = DurationLiteral.unitNamed(cursor.word(0));
    if (unit == null) {
      throw cursor.expected("a unit such as SECOND or DAY");
    }
    cursor.skip();
    return new DurationLiteral(Math.multiplyExact(unit.size(), count), unit, position);
  }

  /** Returns the table that a macro makes of some strings. */
  public static SqlNode call(String macro, List<String> arguments, SqlParserPos position) {
    SqlUnresolvedFunction function =
        new SqlUnresolvedFunction(
            new SqlIdentifier(macro, position),
            null,
            null,
            null,
            null,
            SqlFunctionCategory.USER_DEFINED_TABLE_FUNCTION);
    List<SqlNode> strings = new ArrayList<>();
    arguments.forEach(text -> strings.add(SqlLiteral.createCharString(text, position)));
    return SqlStdOperatorTable.COLLECTION_TABLE.createCall(
        position, function.createCall(position, strings));
  }
}
