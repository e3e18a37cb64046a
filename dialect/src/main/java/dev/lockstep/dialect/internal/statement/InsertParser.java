package dev.lockstep.dialect.internal.statement;

import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.statement.ColumnValue.Form;
import dev.lockstep.dialect.internal.statement.ParsedStatement.Child;
import dev.lockstep.dialect.internal.statement.ParsedStatement.IfTaken;
import dev.lockstep.dialect.internal.statement.ParsedStatement.Insertion;
import dev.lockstep.dialect.internal.statement.ParsedStatement.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Parses INSERT, and the lists of values that it shares with the tags of a child table. */
final class InsertParser {
  private final TokenCursor cursor;

  InsertParser(TokenCursor cursor) {
    this.cursor = cursor;
  }

  /** Skips QuestDB's words on when to commit; here every statement is atomic. */
  static void skipBatching(TokenCursor cursor) {
    if (!cursor.accept("ATOMIC") && cursor.accept("BATCH")) {
      cursor.integer();
      if (cursor.accept("O3MAXLAG")) {
        cursor.skip();
      }
    }
  }

  ParsedStatement insert() throws ParseException {
    cursor.expect("INSERT");
    skipBatching(cursor);
    cursor.expect("INTO");
    List<Insertion> insertions = new ArrayList<>();
    Insertion last;
    do {
      last = insertion();
      insertions.add(last);
    } while (last.query() == null && atAnotherTable());
    return new ParsedStatement.Insert(insertions);
  }

  private boolean atAnotherTable() {
    return cursor.isName(0) && List.of("VALUES", "USING", "(", ".").contains(cursor.word(1));
  }

  private Insertion insertion() throws ParseException {
    SqlIdentifier table = cursor.tableName();
    List<SqlIdentifier> columns = cursor.optionalNames();
    Child child = cursor.at("USING") ? child(table, IfTaken.SKIP) : null;
    if (columns.isEmpty()) {
      columns = cursor.optionalNames();
    }
    if (cursor.acceptAny("VALUES", "VALUE")) {
      List<Row> rows = new ArrayList<>();
      do {
        rows.add(row());
        cursor.accept(",");
      } while (cursor.at("("));
      return new Insertion(table, child, columns, false, rows, null);
    }
    boolean byName = columns.isEmpty() && cursor.accept("BY NAME");
    SqlParserPos position = cursor.position();
    SqlNode query =
        cursor.isString(1) && cursor.accept("FILE")
            ? CopyParser.selectFrom(cursor.string(), Map.of(), position)
            : cursor.query();
    return new Insertion(table, child, columns, byName, List.of(), query);
  }

  /** Reads {@code USING parent [(names)] TAGS (values)}, and any options after it. */
  Child child(SqlIdentifier name, IfTaken ifTaken) throws ParseException {
    cursor.expect("USING");
    SqlIdentifier parent = cursor.tableName();
    List<SqlIdentifier> tagNames = cursor.optionalNames();
    cursor.expect("TAGS");
    Child child = new Child(name, ifTaken, parent, tagNames, row());
    while (cursor.acceptAny("TTL", "COMMENT")) {
      cursor.skip();
    }
    return child;
  }

  private Row row() throws ParseException {
    SqlParserPos position = cursor.position();
    List<ColumnValue> values = new ArrayList<>();
    cursor.expect("(");
    do {
      values.add(value());
    } while (cursor.accept(","));
    if (!cursor.accept(")")) {
      throw cursor.expected("\",\" or \")\"");
    }
    return new Row(position, values);
  }

  ColumnValue value() throws ParseException {
    SqlParserPos position = cursor.position();
    ColumnValue simple = null;
    if (endsValue(1)) {
      simple = singleToken(position);
    } else if (endsValue(2)) {
      simple = twoTokens(position);
    }
    return simple != null ? simple : new ColumnValue.Computed(cursor.expression());
  }

  private boolean endsValue(int ahead) {
    return switch (cursor.peek(ahead).image) {
      case ",", ")", ";", "" -> true;
      default -> false;
    };
  }

  private @Nullable ColumnValue singleToken(SqlParserPos position) throws ParseException {
    if (cursor.isNumber(0)) {
      return new ColumnValue.Literal(Form.NUMBER, cursor.skip(), position);
    }
    if (cursor.isString(0)) {
      return new ColumnValue.Literal(Form.TEXT, cursor.string(), position);
    }
    return switch (cursor.word(0)) {
      case "NULL" -> new ColumnValue.Literal(Form.NULL, cursor.skip(), position);
      case "DEFAULT" -> new ColumnValue.Literal(Form.DEFAULT, cursor.skip(), position);
      case "TRUE", "FALSE" -> new ColumnValue.Literal(Form.BOOLEAN, cursor.skip(), position);
      case "?" -> new ColumnValue.Parameter(cursor.parameter(), position);
      default -> null;
    };
  }

  private @Nullable ColumnValue twoTokens(SqlParserPos position) {
    if (cursor.isNumber(1) && (cursor.at("-") || cursor.at("+"))) {
      return new ColumnValue.Literal(Form.NUMBER, cursor.skip() + cursor.skip(), position);
    }
    if (cursor.isString(1) && cursor.accept("TIMESTAMP")) {
      return new ColumnValue.Literal(Form.TIMESTAMP, cursor.string(), position);
    }
    if (cursor.isString(1) && cursor.accept("DATE")) {
      return new ColumnValue.Literal(Form.DATE, cursor.string(), position);
    }
    return null;
  }
}
