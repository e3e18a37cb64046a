package dev.lockstep.dialect.internal.statement;

import dev.lockstep.dialect.internal.StatementException;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.statement.Statement.Insertion;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Parses what names a file: COPY, {@code read_csv} and {@code read_parquet}. Reading a file becomes
 * a call of the table function {@link #READ_FILE}, whose arguments are strings: the path, and then
 * each option's name and value.
 */
public final class FileClauses {
  public static final String READ_FILE = "$READ_FILE";

  /** The option that names a file's format; without it, the extension does. */
  public static final String FORMAT = "format";

  private static final Map<String, String> FORMATS_BY_FUNCTION =
      Map.of(
          "READ_CSV", "csv",
          "READ_CSV_AUTO", "csv",
          "READ_PARQUET", "parquet",
          "PARQUET_SCAN", "parquet");

  private FileClauses() {}

  /** Reads the arguments of a function in FROM, or nothing if it does not read a file. */
  public static @Nullable SqlNode readArguments(GeneratedParser parser, SqlIdentifier function)
      throws ParseException {
    String format = FORMATS_BY_FUNCTION.get(function.names.get(0).toUpperCase(Locale.ROOT));
    if (format == null || !function.isSimple()) {
      return null;
    }
    Cursor cursor = new Cursor(parser);
    cursor.expect("(");
    SqlParserPos position = cursor.position();
    String path = cursor.string();
    Map<String, String> options = new LinkedHashMap<>(Map.of(FORMAT, format));
    while (cursor.accept(",")) {
      readOption(cursor, options);
    }
    cursor.expect(")");
    return call(path, options, position);
  }

  /** Reads {@code TABLE(function(..))}, or nothing if the function does not read a file. */
  public static @Nullable SqlNode readTableCall(GeneratedParser parser) throws ParseException {
    Cursor cursor = new Cursor(parser);
    if (!FORMATS_BY_FUNCTION.containsKey(cursor.word(2)) || !cursor.accept("TABLE (")) {
      return null;
    }
    SqlNode call = readArguments(parser, cursor.name());
    cursor.expect(")");
    return call;
  }

  static Statement copy(Cursor cursor) throws ParseException {
    cursor.expect("COPY");
    SqlNode query;
    if (cursor.at("(")) {
      query = cursor.enclosedQuery();
    } else {
      SqlIdentifier table = cursor.tableName();
      if (cursor.at("FROM") || cursor.atNames()) {
        List<SqlIdentifier> columns = cursor.optionalNames();
        cursor.expect("FROM");
        SqlParserPos position = cursor.position();
        SqlNode file = selectFrom(cursor.string(), copyOptions(cursor), position);
        return new Statement.Insert(
            List.of(new Insertion(table, null, columns, false, List.of(), file)));
      }
      query = ShortQueries.selectAll(table, null);
    }
    cursor.expect("TO");
    return new Statement.Copy(query, cursor.string(), copyOptions(cursor));
  }

  private static Map<String, String> copyOptions(Cursor cursor) throws ParseException {
    Map<String, String> options = new LinkedHashMap<>();
    cursor.accept("WITH");
    if (cursor.accept("(")) {
      do {
        readOption(cursor, options);
      } while (cursor.accept(","));
      cursor.expect(")");
    } else {
      while (!cursor.atEnd()) {
        readOption(cursor, options);
      }
    }
    return options;
  }

  private static void readOption(Cursor cursor, Map<String, String> options) throws ParseException {
    SqlIdentifier name = cursor.name();
    boolean assigned = cursor.acceptAny("=>", "=", ": =");
    String value;
    if (cursor.isString(0)) {
      value = cursor.string();
    } else if (cursor.isNumber(0)) {
      value = cursor.skip();
    } else if (cursor.isName(0)) {
      value = cursor.name().getSimple();
    } else if (assigned) {
      throw cursor.expected("a string, a number, TRUE or FALSE");
    } else {
      value = "true";
    }
    if (options.put(name.getSimple().toLowerCase(Locale.ROOT), value) != null) {
      throw new StatementException(name.getParserPosition(), name + " is given twice");
    }
  }

  static SqlNode selectFrom(String path, Map<String, String> options, SqlParserPos position) {
    return ShortQueries.selectAll(call(path, options, position), null);
  }

  private static SqlNode call(String path, Map<String, String> options, SqlParserPos position) {
    List<SqlNode> arguments = new ArrayList<>();
    arguments.add(SqlLiteral.createCharString(path, position));
    options.forEach(
        (name, value) -> {
          arguments.add(SqlLiteral.createCharString(name, position));
          arguments.add(SqlLiteral.createCharString(value, position));
        });
    SqlUnresolvedFunction function =
        new SqlUnresolvedFunction(
            new SqlIdentifier(READ_FILE, position),
            null,
            null,
            null,
            null,
            SqlFunctionCategory.USER_DEFINED_TABLE_FUNCTION);
    return SqlStdOperatorTable.COLLECTION_TABLE.createCall(
        position, function.createCall(position, arguments));
  }
}
