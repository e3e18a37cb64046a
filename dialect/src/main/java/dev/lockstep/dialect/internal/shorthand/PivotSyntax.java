package dev.lockstep.dialect.internal.shorthand;

import static dev.lockstep.dialect.internal.Dialect.Switch.PIVOT_DROPS_COLUMNS;
import static dev.lockstep.dialect.internal.Dialect.Switch.PIVOT_NAMES_ARE_BARE;

import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.parser.generated.Token;
import dev.lockstep.dialect.internal.statement.TokenCursor;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Reads the PIVOT of DuckDB and of QuestDB as a grouped query, with an aggregate under a FILTER for
 * each value.
 */
public final class PivotSyntax {
  private final TokenCursor cursor;
  private final SqlParserPos position;
  private final SqlNodeList aggregates;
  private final List<SqlNode> axes = new ArrayList<>();
  private @Nullable List<SqlNode> keys;

  private PivotSyntax(GeneratedParser parser) {
    this.cursor = new TokenCursor(parser);
    this.position = cursor.position();
    this.aggregates = new SqlNodeList(position);
  }

  /**
   * Reads the rest of {@code PIVOT table ON column [IN (..)], .. [USING aggregates] [GROUP BY
   * keys]}.
   */
  public static SqlNode readStatement(GeneratedParser parser) throws ParseException {
    PivotSyntax pivot = new PivotSyntax(parser);
    TokenCursor cursor = pivot.cursor;
    SqlNode source = parser.TableRef();
    cursor.expect("ON");
    do {
      pivot.readAxis(source);
    } while (cursor.accept(","));
    if (cursor.accept("USING")) {
      pivot.readAggregates();
    } else {
      pivot.aggregates.add(
          SqlStdOperatorTable.COUNT.createCall(pivot.position, SqlIdentifier.star(pivot.position)));
    }
    pivot.readKeys();
    return pivot.query(source);
  }

  /**
   * Reads {@code PIVOT (aggregates FOR column IN (..) .. [GROUP BY keys])} after a table, or
   * nothing if it is Calcite's own.
   */
  public static @Nullable SqlNode readClause(GeneratedParser parser, SqlNode source)
      throws ParseException {
    PivotSyntax pivot = new PivotSyntax(parser);
    TokenCursor cursor = pivot.cursor;
    if (pivot.isCalcites()) {
      return null;
    }
    cursor.expect("PIVOT (");
    pivot.readAggregates();
    cursor.expect("FOR");
    do {
      pivot.readAxis(source);
    } while (!cursor.at(")") && !cursor.at("GROUP BY"));
    pivot.keys = cursor.has(PIVOT_DROPS_COLUMNS) ? List.of() : null;
    pivot.readKeys();
    cursor.expect(")");
    return pivot.query(source);
  }

  /** Calcite's has one list of written values and no GROUP BY; it alone takes rows of values. */
  private boolean isCalcites() {
    int lists = 0;
    int depth = 0;
    Token token = cursor.peek(1);
    do {
      String word = token.image.toUpperCase(Locale.ROOT);
      Token next = cursor.after(token);
      if (depth == 1 && word.equals("FOR") && next.image.equals("(")) {
        return true;
      }
      lists += depth == 1 && word.equals("IN") ? 1 : 0;
      if ((depth == 1 && word.equals("GROUP") && lists > 0)
          || (depth == 2 && lists > 0 && word.equals("SELECT"))) {
        return false;
      }
      depth += word.equals("(") ? 1 : word.equals(")") ? -1 : 0;
      token = next;
    } while (depth > 0 && !token.image.isEmpty());
    return lists == 1 && !cursor.has(PIVOT_NAMES_ARE_BARE);
  }

  private void readAggregates() throws ParseException {
    do {
      aggregates.add(named(cursor.expression(), "FOR", "GROUP", "ORDER", "LIMIT", "UNION"));
    } while (cursor.accept(","));
  }

  private SqlNode named(SqlNode value, String... followers) throws ParseException {
    boolean aliased =
        cursor.accept("AS") || (cursor.isName(0) && !List.of(followers).contains(cursor.word(0)));
    return aliased
        ? SqlStdOperatorTable.AS.createCall(value.getParserPosition(), value, cursor.name())
        : value;
  }

  private void readAxis(SqlNode source) throws ParseException {
    SqlIdentifier column = cursor.tableName();
    SqlNode values;
    if (!cursor.accept("IN")) {
      values = PivotColumns.distinctValues(column, source);
    } else if (cursor.at("( SELECT") || cursor.at("( WITH")) {
      values = cursor.enclosedQuery();
    } else {
      SqlNodeList written = new SqlNodeList(position);
      cursor.expect("(");
      do {
        written.add(named(cursor.expression()));
      } while (cursor.accept(","));
      cursor.expect(")");
      values = written;
    }
    axes.addAll(List.of(column, values));
  }

  private void readKeys() throws ParseException {
    if (cursor.accept("GROUP BY")) {
      keys = new ArrayList<>();
      do {
        keys.add(cursor.expression());
      } while (cursor.accept(","));
    }
  }

  /** Without keys, the columns that nothing else reads are the keys. */
  private SqlSelect query(SqlNode source) {
    SqlSelect select = ShortQueries.selectAll(source, null);
    SqlNodeList items = select.getSelectList();
    items.clear();
    if (keys == null) {
      List<SqlNode> used = new ArrayList<>(SyntaxTrees.identifiers(aggregates));
      used.removeIf(name -> ((SqlIdentifier) name).isStar());
      axes.stream().filter(SqlIdentifier.class::isInstance).forEach(used::add);
      items.add(StarOptions.of(SqlIdentifier.star(position), used, List.of(), List.of()));
    } else {
      items.addAll(keys);
    }
    items.add(PivotColumns.pending(aggregates, axes));
    select.setGroupBy(new SqlNodeList(List.of(AllColumns.at(position)), position));
    return select;
  }
}
