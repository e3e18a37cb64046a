package dev.lockstep.dialect.internal.shorthand;

import static java.util.Objects.requireNonNull;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.parser.SqlTextParser;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.statement.TokenCursor;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** EXCLUDE, REPLACE and RENAME after a star. */
public final class StarOptions {
  /** Takes the star, the names to leave out, each {@code value AS column}, and each renaming. */
  private static final MarkerOperator MARKER = new MarkerOperator("$STAR", ReturnTypes.ARG0);

  private StarOptions() {}

  /** Reads the options that follow a select item, if it is a star, and returns the whole item. */
  public static SqlNode read(GeneratedParser parser, SqlNode item) throws ParseException {
    if (!(item instanceof SqlIdentifier star) || !star.isStar()) {
      return item;
    }
    TokenCursor cursor = new TokenCursor(parser);
    List<SqlNode> excluded = new ArrayList<>();
    List<SqlNode> replaced = new ArrayList<>();
    List<SqlNode> renamed = new ArrayList<>();
    if (cursor.accept("EXCLUDE") || (exceptsColumns(cursor) && cursor.accept("EXCEPT"))) {
      readList(cursor, excluded, reader -> cursor.tableName(), parser);
    }
    if (cursor.accept("REPLACE")) {
      readList(cursor, replaced, reader -> withName(cursor.expression(), cursor), parser);
    }
    if (cursor.accept("RENAME")) {
      readList(cursor, renamed, reader -> withName(cursor.tableName(), cursor), parser);
    }
    return excluded.isEmpty() && replaced.isEmpty() && renamed.isEmpty()
        ? star
        : of(star, excluded, replaced, renamed);
  }

  public static SqlNode of(
      SqlIdentifier star, List<SqlNode> excluded, List<SqlNode> replaced, List<SqlNode> renamed) {
    SqlParserPos position = star.getParserPosition();
    return MARKER.createCall(
        position,
        star,
        new SqlNodeList(excluded, position),
        new SqlNodeList(replaced, position),
        new SqlNodeList(renamed, position));
  }

  private static boolean exceptsColumns(TokenCursor cursor) {
    return cursor.at("EXCEPT (") && Set.of(",", ")", ".").contains(cursor.word(3));
  }

  private static void readList(
      TokenCursor cursor,
      List<SqlNode> list,
      SqlTextParser.Reading<SqlNode> element,
      GeneratedParser parser)
      throws ParseException {
    boolean enclosed = cursor.accept("(");
    do {
      list.add(element.from(parser));
    } while (enclosed && cursor.accept(","));
    if (enclosed) {
      cursor.expect(")");
    }
  }

  private static SqlNode withName(SqlNode value, TokenCursor cursor) throws ParseException {
    cursor.expect("AS");
    return SqlStdOperatorTable.AS.createCall(value.getParserPosition(), value, cursor.name());
  }

  /** Returns the star of a select item that is one, with or without options; else null. */
  public static @Nullable SqlIdentifier star(SqlNode item) {
    SqlNode bare = SqlUtil.stripAs(item);
    SqlNode star = MARKER.marks(bare) ? ((SqlCall) bare).operand(0) : item;
    return star instanceof SqlIdentifier name && name.isStar() ? name : null;
  }

  /** Returns the columns of a star as its options change them. */
  public static List<FromClause.Item> apply(SqlNode item, List<FromClause.Item> columns) {
    if (!(SqlUtil.stripAs(item) instanceof SqlCall options)) {
      return columns;
    }
    List<FromClause.Item> result = new ArrayList<>(columns);
    for (SqlNode name : options.<SqlNodeList>operand(1)) {
      result.removeAll(named(name, columns));
    }
    for (SqlNode replacement : options.<SqlNodeList>operand(2)) {
      SqlNode value = SqlUtil.stripAs(replacement);
      FromClause.Item column = named(((SqlCall) replacement).operand(1), result).get(0);
      result.set(result.indexOf(column), new FromClause.Item(column.name(), position -> value));
    }
    for (SqlNode renaming : options.<SqlNodeList>operand(3)) {
      String name = requireNonNull(SqlValidatorUtil.alias(renaming));
      FromClause.Item column = named(SqlUtil.stripAs(renaming), result).get(0);
      result.set(result.indexOf(column), new FromClause.Item(name, column.expression()));
    }
    return result;
  }

  private static List<FromClause.Item> named(SqlNode node, List<FromClause.Item> columns) {
    SqlIdentifier name = (SqlIdentifier) node;
    List<FromClause.Item> found = columns.stream().filter(column -> isNamed(column, name)).toList();
    if (found.isEmpty()) {
      throw new StatementException(
          name.getParserPosition(), "Column '" + name + "' is not among those of the star");
    }
    return found;
  }

  private static boolean isNamed(FromClause.Item column, SqlIdentifier name) {
    return column.name().equalsIgnoreCase(Util.last(name.names))
        && (name.isSimple()
            || column
                .expression()
                .apply(SqlParserPos.ZERO)
                .toString()
                .equalsIgnoreCase(name.toString()));
  }
}
