package dev.lockstep.dialect.internal.statement;

import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.statement.ParsedStatement.Insertion;
import dev.lockstep.rel.internal.StatementException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Parses COPY, and the options of a file. */
final class CopyParser {
  private CopyParser() {}

  static ParsedStatement copy(TokenCursor cursor) throws ParseException {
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
        return new ParsedStatement.Insert(
            List.of(new Insertion(table, null, columns, false, List.of(), file)));
      }
      query = ShortQueries.selectAll(table, null);
    }
    cursor.expect("TO");
    return new ParsedStatement.Copy(query, cursor.string(), copyOptions(cursor));
  }

  private static Map<String, String> copyOptions(TokenCursor cursor) throws ParseException {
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

  static void readOption(TokenCursor cursor, Map<String, String> options) throws ParseException {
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
    return ShortQueries.selectAll(TableFunctions.file(path, options, position), null);
  }
}
