package dev.lockstep.dialect.internal.statement;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.statement.ParsedStatement.Insertion;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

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
        SqlNode file = selectFrom(cursor.string(), copyOptions(cursor, null), position);
        return new ParsedStatement.Insert(
            List.of(new Insertion(table, null, columns, false, List.of(), file)));
      }
      query = ShortQueries.selectAll(table, null);
    }
    cursor.expect("TO");
    List<SqlIdentifier> partitionBy = new ArrayList<>();
    return new ParsedStatement.Copy(
        query, cursor.string(), copyOptions(cursor, partitionBy), partitionBy);
  }

  /** Reads the options, and the columns of PARTITION_BY if there is a list to take them. */
  private static Map<String, String> copyOptions(
      TokenCursor cursor, @Nullable List<SqlIdentifier> partitionBy) throws ParseException {
    Map<String, String> options = new LinkedHashMap<>();
    cursor.accept("WITH");
    boolean enclosed = cursor.accept("(");
    for (boolean more = enclosed || !cursor.atEnd();
        more;
        more = enclosed ? cursor.accept(",") : !cursor.atEnd()) {
      if (partitionBy != null && cursor.accept("PARTITION_BY")) {
        partitionBy.addAll(cursor.at("(") ? cursor.names() : List.of(cursor.name()));
      } else {
        readOption(cursor, options);
      }
    }
    if (enclosed) {
      cursor.expect(")");
    }
    return options;
  }

  /** Reads an option. A list or a struct becomes JSON text, since every option is a string. */
  static void readOption(TokenCursor cursor, Map<String, String> options) throws ParseException {
    SqlIdentifier name = cursor.name();
    boolean assigned = cursor.acceptAny("=>", "=", ": =");
    String value;
    if (cursor.at("[") || cursor.at("ARRAY [")) {
      value = list(cursor);
    } else if (cursor.word(0).startsWith("{")) {
      value = struct(cursor);
    } else if (assigned || cursor.isString(0) || cursor.isNumber(0) || cursor.isName(0)) {
      value = scalar(cursor);
    } else {
      value = "true";
    }
    if (options.put(name.getSimple().toLowerCase(Locale.ROOT), value) != null) {
      throw new StatementException(name.getParserPosition(), name + " is given twice");
    }
  }

  /** Reads a list, and returns it as JSON text. */
  static String list(TokenCursor cursor) throws ParseException {
    cursor.accept("ARRAY");
    cursor.expect("[");
    ArrayNode items = JsonNodeFactory.instance.arrayNode();
    while (!cursor.at("]") && (items.isEmpty() || cursor.accept(",")) && !cursor.at("]")) {
      items.add(scalar(cursor));
    }
    cursor.expect("]");
    return items.toString();
  }

  private static String struct(TokenCursor cursor) throws ParseException {
    ObjectNode fields = JsonNodeFactory.instance.objectNode();
    // The lexer takes the start of a name such as ts for that of a JDBC escape.
    String name = cursor.skip().substring(1).strip();
    do {
      if (name.isEmpty() && cursor.at("}")) {
        break;
      }
      name += name.isEmpty() || !cursor.at(":") ? scalar(cursor) : "";
      cursor.expect(":");
      fields.put(name, scalar(cursor));
      name = "";
    } while (cursor.accept(","));
    cursor.expect("}");
    return fields.toString();
  }

  private static String scalar(TokenCursor cursor) throws ParseException {
    if (cursor.isString(0)) {
      return cursor.string();
    }
    if (cursor.isNumber(0) || (cursor.at("-") && cursor.isNumber(1))) {
      return (cursor.accept("-") ? "-" : "") + cursor.skip();
    }
    if (!cursor.isName(0)) {
      throw cursor.expected("a string, a number, TRUE or FALSE");
    }
    return cursor.name().getSimple();
  }

  static SqlNode selectFrom(String path, Map<String, String> options, SqlParserPos position) {
    return ShortQueries.selectAll(TableFunctions.file(path, options, position), null);
  }
}
