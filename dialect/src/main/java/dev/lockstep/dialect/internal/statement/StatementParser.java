package dev.lockstep.dialect.internal.statement;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.parser.SqlTextParser;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.statement.ParsedStatement.Listing;
import dev.lockstep.engine.internal.time.ZoneNames;
import dev.lockstep.rel.internal.StatementException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Parses a statement of any kind. */
public final class StatementParser {
  private StatementParser() {}

  /** Parses one statement, which may end in a semicolon. */
  public static ParsedStatement parse(String sql, Language language) {
    return parse(sql, language, () -> {});
  }

  /** Does the same, and stops if a checkpoint that it runs every so often throws. */
  public static ParsedStatement parse(String sql, Language language, Runnable checkpoint) {
    return SqlTextParser.read(
        sql,
        language,
        checkpoint,
        parser -> {
          TokenCursor cursor = new TokenCursor(parser);
          ParsedStatement statement = statement(cursor);
          cursor.expectEnd();
          return statement;
        });
  }

  /** Parses the text of a column's default. */
  public static ColumnValue parseDefault(String text, Language language) {
    return SqlTextParser.read(
        text, language, () -> {}, parser -> new InsertParser(new TokenCursor(parser)).value());
  }

  /** Returns the query whose one row has the values of some expressions. */
  public static SqlNode selectValues(List<SqlNode> expressions) {
    SqlParserPos position = expressions.get(0).getParserPosition();
    SqlNodeList items = new SqlNodeList(position);
    for (SqlNode expression : expressions) {
      items.add(SelectLabels.as(expression, "$value" + items.size()));
    }
    return new SqlSelect(
        position, null, items, null, null, null, null, null, null, null, null, null, null);
  }

  /** Returns the digits in whose ticks a number counts when it stands beside a TIMESTAMP. */
  public static int digitsOfNumber(Language language, int columnDigits) {
    return language.has(Switch.NUMBERS_ARE_COLUMN_TICKS) ? columnDigits : language.timeDigits();
  }

  private static ParsedStatement statement(TokenCursor cursor) throws ParseException {
    return switch (cursor.word(0)) {
      case "CREATE" -> new CreateParser(cursor).create();
      case "ALTER", "RENAME" -> new AlterParser(cursor).alter();
      case "INSERT" -> new InsertParser(cursor).insert();
      case "COPY" -> CopyParser.copy(cursor);
      case "DROP" -> drop(cursor);
      case "TRUNCATE" -> truncate(cursor);
      case "DELETE", "UPDATE" -> changeRows(cursor);
      case "USE" -> use(cursor);
      case "SHOW" -> show(cursor);
      case "DESCRIBE", "DESC" -> describe(cursor);
      case "EXPLAIN" -> explain(cursor);
      case "FLUSH", "CHECKPOINT", "VACUUM", "COMPACT", "CLEAR" -> noEffect(cursor);
      case "BEGIN", "COMMIT", "ROLLBACK" ->
          throw new StatementException(
              cursor.position(),
              "There are no transactions: each statement takes effect by itself");
      case "SET" -> set(cursor);
      case "RESET" -> reset(cursor);
      default -> new ParsedStatement.Query(cursor.query());
    };
  }

  static ParsedStatement noEffect(TokenCursor cursor) {
    cursor.skipToEnd();
    return new ParsedStatement.NoEffect();
  }

  private static ParsedStatement set(TokenCursor cursor) throws ParseException {
    cursor.expect("SET");
    cursor.accept("SESSION");
    String property = property(cursor);
    if (property == null) {
      throw new StatementException(
          cursor.position(),
          "SET changes timeZone, dialect or FIRST_DAY_OF_WEEK; give other settings when you connect");
    }
    cursor.acceptAny("=", "TO");
    if (cursor.acceptAny("DEFAULT", "LOCAL")) {
      return new ParsedStatement.SetProperties(List.of(property), null);
    }
    if (property.equals("firstDayOfWeek") && cursor.isNumber(0)) {
      return new ParsedStatement.SetProperties(List.of(property), cursor.skip());
    }
    if (!cursor.isString(0) && !cursor.isName(0)) {
      throw cursor.expected("a value in quotes");
    }
    String value = cursor.isString(0) ? cursor.string() : cursor.name().getSimple();
    ZoneId zone = property.equals("timeZone") ? ZoneNames.find(value) : null;
    ZoneId meant = zone == null ? null : cursor.language().inDialect(value, zone);
    return new ParsedStatement.SetProperties(
        List.of(property), meant == null || meant.equals(zone) ? value : meant.getId());
  }

  /** Other systems' caches and settings are not ours, so resetting one has no effect. */
  private static ParsedStatement reset(TokenCursor cursor) {
    cursor.expect("RESET");
    if (cursor.accept("ALL")) {
      return new ParsedStatement.SetProperties(
          List.of("timeZone", "dialect", "firstDayOfWeek"), null);
    }
    String property = property(cursor);
    return property == null
        ? noEffect(cursor)
        : new ParsedStatement.SetProperties(List.of(property), null);
  }

  private static @Nullable String property(TokenCursor cursor) {
    if (cursor.acceptAny("TIME ZONE", "TIMEZONE", "TIME_ZONE")) {
      return "timeZone";
    }
    if (cursor.accept("FIRST_DAY_OF_WEEK")) {
      return "firstDayOfWeek";
    }
    return cursor.accept("DIALECT") ? "dialect" : null;
  }

  private static ParsedStatement use(TokenCursor cursor) throws ParseException {
    cursor.expect("USE");
    return new ParsedStatement.Use(cursor.name());
  }

  private static ParsedStatement drop(TokenCursor cursor) throws ParseException {
    cursor.expect("DROP");
    if (cursor.at("INDEX")) {
      return noEffect(cursor);
    }
    if (cursor.acceptAny("DATABASE", "SCHEMA")) {
      boolean ifExists = cursor.accept("IF EXISTS");
      SqlIdentifier name = cursor.name();
      cursor.acceptAny("CASCADE", "FORCE");
      return new ParsedStatement.DropDatabase(name, ifExists);
    }
    if (cursor.acceptAny("MACRO TABLE", "MACRO", "FUNCTION")) {
      boolean ifExists = cursor.accept("IF EXISTS");
      return new ParsedStatement.DropMacro(cursor.tableName(), ifExists);
    }
    boolean views = cursor.accept("VIEW");
    if (!views && !cursor.acceptAny("TABLE", "STABLE")) {
      throw cursor.expected("TABLE, STABLE, VIEW, MACRO or DATABASE");
    }
    boolean ifExists = false;
    List<SqlIdentifier> names = new ArrayList<>();
    do {
      ifExists |= cursor.accept("IF EXISTS");
      names.add(cursor.tableName());
    } while (cursor.accept(","));
    cursor.accept("CASCADE");
    return new ParsedStatement.Drop(names, ifExists, views);
  }

  private static ParsedStatement truncate(TokenCursor cursor) throws ParseException {
    cursor.expect("TRUNCATE");
    cursor.accept("TABLE");
    boolean ifExists = cursor.accept("IF EXISTS");
    return new ParsedStatement.Truncate(cursor.tableNames(), ifExists);
  }

  private static ParsedStatement changeRows(TokenCursor cursor) throws ParseException {
    boolean update = cursor.accept("UPDATE");
    if (!update) {
      cursor.expect("DELETE FROM");
    }
    SqlIdentifier table = cursor.tableName();
    String alias = table.names.get(table.names.size() - 1);
    if (cursor.accept("AS") || (cursor.isName(0) && !cursor.at("SET") && !cursor.at("WHERE"))) {
      alias = cursor.name().getSimple();
    }
    List<SqlIdentifier> columns = new ArrayList<>();
    List<SqlNode> values = new ArrayList<>();
    if (update) {
      cursor.expect("SET");
      do {
        columns.add(cursor.name());
        cursor.expect("=");
        values.add(cursor.expression());
      } while (cursor.accept(","));
    }
    return new RowChange(
        table, alias, columns, values, cursor.accept("WHERE") ? cursor.expression() : null);
  }

  private static ParsedStatement show(TokenCursor cursor) throws ParseException {
    cursor.expect("SHOW");
    if (cursor.acceptAny("DATABASES", "SCHEMAS")) {
      return new ParsedStatement.ShowDatabases();
    }
    if (cursor.accept("FUNCTIONS")) {
      return new ParsedStatement.ShowFunctions(cursor.accept("LIKE") ? cursor.string() : "%");
    }
    if (cursor.acceptAny("COLUMNS FROM", "COLUMNS IN")) {
      return new ParsedStatement.DescribeTable(cursor.tableName());
    }
    SqlIdentifier schema = null;
    if (cursor.word(1).equals(".")) {
      schema = cursor.name();
      cursor.expect(".");
    }
    Listing listing =
        switch (cursor.word(0)) {
          case "TABLES" -> Listing.ALL;
          case "STABLES" -> Listing.SUPERTABLES;
          case "VIEWS" -> Listing.VIEWS;
          default ->
              throw cursor.expected("TABLES, STABLES, VIEWS, DATABASES, FUNCTIONS or COLUMNS FROM");
        };
    cursor.skip();
    cursor.accept("DETAILS");
    if (cursor.acceptAny("FROM", "IN")) {
      schema = cursor.name();
    }
    return new ParsedStatement.ShowTables(
        schema, listing, cursor.accept("LIKE") ? cursor.string() : "%");
  }

  private static ParsedStatement describe(TokenCursor cursor) throws ParseException {
    cursor.skip();
    if (cursor.at("SELECT") || cursor.at("WITH") || cursor.at("FROM") || cursor.at("(")) {
      return new ParsedStatement.DescribeQuery(cursor.query());
    }
    cursor.accept("TABLE");
    SqlIdentifier table = cursor.tableName();
    cursor.accept("DETAILS");
    return new ParsedStatement.DescribeTable(table);
  }

  private static ParsedStatement explain(TokenCursor cursor) throws ParseException {
    cursor.expect("EXPLAIN");
    boolean analyze = cursor.acceptAny("ANALYZE", "ANALYSE");
    cursor.acceptAny("PLAN FOR", "VERBOSE TRUE", "VERBOSE FALSE", "VERBOSE");
    return new ParsedStatement.Explain(cursor.query(), analyze);
  }
}
