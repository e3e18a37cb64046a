package dev.lockstep.dialect.internal.statement;

import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.parser.generated.Token;
import dev.lockstep.dialect.internal.statement.ParsedStatement.Child;
import dev.lockstep.dialect.internal.statement.ParsedStatement.IfTaken;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Parses every CREATE statement. */
final class CreateParser {
  private final TokenCursor cursor;

  CreateParser(TokenCursor cursor) {
    this.cursor = cursor;
  }

  ParsedStatement create() throws ParseException {
    cursor.expect("CREATE");
    IfTaken otherwise = cursor.accept("OR REPLACE") ? IfTaken.REPLACE : IfTaken.FAIL;
    boolean isTemporary = cursor.acceptAny("TEMPORARY", "TEMP");
    InsertParser.skipBatching(cursor);
    if (cursor.at("INDEX")) {
      return StatementParser.noEffect(cursor);
    }
    if (otherwise == IfTaken.FAIL && cursor.acceptAny("DATABASE", "SCHEMA")) {
      return database(ifTaken(otherwise));
    }
    if (cursor.acceptAny("MACRO", "FUNCTION")) {
      IfTaken ifTaken = ifTaken(otherwise);
      return new ParsedStatement.CreateMacro(
          cursor.tableName(), ifTaken, MacroDefinition.read(cursor));
    }
    if (cursor.accept("VIEW")) {
      IfTaken ifTaken = ifTaken(otherwise);
      SqlIdentifier name = cursor.tableName();
      List<SqlIdentifier> columns = cursor.optionalNames();
      cursor.expect("AS");
      return new ParsedStatement.CreateView(name, ifTaken, columns, cursor.query());
    }
    boolean isSuper = cursor.accept("STABLE");
    if (!isSuper && !cursor.accept("TABLE")) {
      throw cursor.expected("TABLE, STABLE, VIEW, MACRO or DATABASE");
    }
    IfTaken ifTaken = ifTaken(otherwise);
    SqlIdentifier name = cursor.tableName();
    TableDeclaration declaration = new TableDeclaration(cursor);
    ParsedStatement table = table(name, ifTaken, isSuper, declaration);
    String location = declaration.location();
    if (location != null && (isTemporary || otherwise == IfTaken.REPLACE)) {
      throw new StatementException(
          name.getParserPosition(),
          "A table with a LOCATION cannot be "
              + (isTemporary
                  ? "TEMPORARY"
                  : "made with OR REPLACE, as no statement removes a file"));
    }
    return location == null
        ? table
        : new ParsedStatement.CreateDurable(name, ifTaken, location, table);
  }

  private IfTaken ifTaken(IfTaken otherwise) {
    return cursor.accept("IF NOT EXISTS") ? IfTaken.SKIP : otherwise;
  }

  /** Of a database's options only PRECISION affects queries; the others tune storage. */
  private ParsedStatement database(IfTaken ifTaken) throws ParseException {
    SqlIdentifier name = cursor.name();
    int digits = cursor.language().dialect().timeDigits();
    while (!cursor.atEnd()) {
      if (cursor.accept("PRECISION")) {
        SqlParserPos position = cursor.position();
        digits =
            switch (cursor.string().toLowerCase(Locale.ROOT)) {
              case "ms" -> 3;
              case "us" -> 6;
              case "ns" -> 9;
              default -> throw new StatementException(position, "PRECISION is 'ms', 'us' or 'ns'");
            };
      } else {
        cursor.skip();
      }
    }
    return new ParsedStatement.CreateDatabase(name, ifTaken, digits);
  }

  private ParsedStatement table(
      SqlIdentifier name, IfTaken ifTaken, boolean isSuper, TableDeclaration table)
      throws ParseException {
    if (cursor.at("USING")) {
      return children(name, ifTaken);
    }
    if (cursor.at("LIKE") || cursor.at("( LIKE")) {
      boolean enclosed = cursor.accept("(");
      cursor.expect("LIKE");
      SqlIdentifier original = cursor.tableName();
      if (enclosed) {
        cursor.expect(")");
      }
      table.readLocation();
      return new ParsedStatement.CreateTableLike(name, ifTaken, original);
    }
    if (cursor.at("AS") || cursor.at("LOCATION") || cursor.at("TIMESTAMP (") || cursor.atNames()) {
      List<SqlIdentifier> columnNames = cursor.optionalNames();
      table.readOptions();
      cursor.expect("AS");
      SqlNode query = hasOptionsAfterQuery() ? cursor.enclosedQuery() : cursor.query();
      table.readOptions();
      return table.fromQuery(name, ifTaken, columnNames, query);
    }
    table.readColumns();
    if (isSuper || cursor.at("TAGS")) {
      table.readTags();
    }
    table.readOptions();
    return table.declared(name, ifTaken);
  }

  /** The grammar would take such an option for the alias of the query in parentheses. */
  private boolean hasOptionsAfterQuery() {
    if (!cursor.at("(")) {
      return false;
    }
    Token token = cursor.peek(1);
    for (int depth = 1; depth > 0 && !token.image.isEmpty(); token = cursor.after(token)) {
      depth += token.image.equals("(") ? 1 : token.image.equals(")") ? -1 : 0;
    }
    if (token.image.equalsIgnoreCase("LOCATION")) {
      return cursor.after(token).image.startsWith("'");
    }
    return List.of("TIMESTAMP", "PARTITION", ",", "WITH", "WAL")
        .contains(token.image.toUpperCase(Locale.ROOT));
  }

  private ParsedStatement children(SqlIdentifier firstName, IfTaken firstIfTaken)
      throws ParseException {
    InsertParser values = new InsertParser(cursor);
    List<Child> children = new ArrayList<>();
    children.add(values.child(firstName, firstIfTaken));
    while (!cursor.atEnd()) {
      cursor.accept(",");
      IfTaken ifTaken = ifTaken(IfTaken.FAIL);
      children.add(values.child(cursor.tableName(), ifTaken));
    }
    return new ParsedStatement.CreateChildren(children);
  }
}
