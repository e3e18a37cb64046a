package dev.lockstep.dialect.internal.window;

import com.google.common.collect.Iterables;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.over.OverMarker;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.statement.TokenCursor;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/**
 * FILL METHOD, which replaces the NULLs in a query's output. From the parser it rides at the end of
 * the select list; then each item is wrapped in a {@link FilledItem}.
 */
public final class FillMethod extends MarkerOperator {
  /** The clause's first word. */
  enum Kind {
    PREVIOUS,
    LINEAR,
    CONSTANT
  }

  /**
   * What the clause says. Items are counted from 0.
   *
   * @param time the item that is the time, or -1 for the first TIMESTAMP
   * @param inTimeOrder false to take the rows as they come
   */
  record Terms(
      Kind kind,
      @Nullable SqlLiteral constant,
      @Nullable DurationLiteral bound,
      int time,
      List<Integer> groups,
      boolean inTimeOrder,
      SqlParserPos position) {}

  /** Wraps the select item at a place, or its repetition in ORDER BY. */
  static final class FilledItem extends MarkerOperator {
    final Terms terms;
    final int place;

    FilledItem(Terms terms, int place) {
      super("$FILL_METHOD_" + place, ReturnTypes.ARG0);
      this.terms = terms;
      this.place = place;
    }
  }

  private final Terms terms;

  private FillMethod(Terms terms) {
    super("$FILL_METHOD", ReturnTypes.BOOLEAN);
    this.terms = terms;
  }

  /** Reads what follows the two words, and returns the query with the clause. */
  public static SqlNode read(GeneratedParser parser, SqlNode query) throws ParseException {
    TokenCursor cursor = new TokenCursor(parser);
    SqlParserPos position = cursor.position();
    if (!query.isA(SqlKind.QUERY)) {
      throw new StatementException(position, "FILL METHOD must follow a query");
    }
    Terms terms;
    if (cursor.accept("CONSTANT")) {
      if (!(cursor.expression() instanceof SqlLiteral constant)) {
        throw new StatementException(position, "FILL METHOD CONSTANT takes a literal");
      }
      terms = new Terms(Kind.CONSTANT, constant, null, -1, List.of(), false, position);
    } else if (cursor.at("PREVIOUS") || cursor.at("LINEAR")) {
      Kind kind = Kind.valueOf(cursor.skip().toUpperCase(Locale.ROOT));
      DurationLiteral bound =
          kind == Kind.PREVIOUS && cursor.accept("TIME_BOUND") ? parser.SignedDuration() : null;
      if (bound != null && bound.amount() < 0) {
        throw new StatementException(bound.getParserPosition(), "TIME_BOUND cannot be negative");
      }
      int time = cursor.accept("TIME_COLUMN") ? place(cursor) : -1;
      List<Integer> groups = new ArrayList<>();
      while (cursor.accept(groups.isEmpty() ? "FILL_GROUP" : ",")) {
        groups.add(place(cursor));
      }
      terms = new Terms(kind, null, bound, time, groups, true, position);
    } else {
      throw cursor.expected("PREVIOUS, LINEAR or CONSTANT");
    }
    SqlNode body = query instanceof SqlWith with ? with.body : query;
    SqlNode marker = new FillMethod(terms).createCall(position);
    if (body instanceof SqlSelect select
        && !select.isDistinct()
        && select.getQualify() == null
        && select.getSelectList().stream().noneMatch(FillMethod::isClause)) {
      select.getSelectList().add(marker);
      return query;
    }
    SqlSelect all = ShortQueries.selectAll(query, null);
    all.getSelectList().add(marker);
    return all;
  }

  private static int place(TokenCursor cursor) {
    SqlParserPos position = cursor.position();
    int number = cursor.integer();
    if (number < 1) {
      throw new StatementException(position, "Select items are counted from 1");
    }
    return number - 1;
  }

  private static boolean isClause(SqlNode item) {
    return item instanceof SqlCall call && call.getOperator() instanceof FillMethod;
  }

  private static SqlNode unwrapped(SeriesQuery query, SqlNode key) {
    if (key.isA(Set.of(SqlKind.GROUPING_SETS, SqlKind.ROLLUP, SqlKind.CUBE, SqlKind.ROW))) {
      SqlCall keys = (SqlCall) key;
      return keys.getOperator()
          .createCall(
              key.getParserPosition(),
              keys.getOperandList().stream().map(part -> unwrapped(query, part)).toList());
    }
    return key instanceof SqlLiteral
        ? query.overRows(PlainColumns.meaning(query, key), "GROUP BY")
        : SyntaxTrees.rewrite(
            key,
            node ->
                query.from().column(node) == null
                    ? itemNamed(query, node)
                    : query.overRows(node, "GROUP BY"));
  }

  private static @Nullable SqlNode itemNamed(SeriesQuery query, SqlNode node) {
    SqlNode item = SyntaxTrees.itemNamed(query.select(), node);
    return item == null
        ? null
        : query
            .validator()
            .expand(SyntaxTrees.copyCalls(item), query.validator().getWhereScope(query.select()));
  }

  /** Takes the clause out of a select list; returns null if there is none. */
  static @Nullable FillMethod takeFrom(SqlSelect select) {
    for (SqlNode item : select.getSelectList()) {
      if (isClause(item)) {
        select.getSelectList().remove(item);
        return (FillMethod) ((SqlCall) item).getOperator();
      }
    }
    return null;
  }

  /**
   * Wraps the select items, which are final.
   *
   * @param bySeries whether the rows come series by series, each in time order
   */
  void apply(SeriesQuery query, boolean bySeries) {
    boolean asTheyCome =
        bySeries
            && terms.kind == Kind.PREVIOUS
            && terms.bound == null
            && terms.time < 0
            && terms.groups.isEmpty();
    Terms meant =
        asTheyCome
            ? new Terms(terms.kind, null, null, -1, List.of(), false, terms.position)
            : terms;
    // Keys that name an item would otherwise be wrapped with it.
    SyntaxTrees.rewriteList(query.select().getGroup(), key -> unwrapped(query, key));
    if (query.select().getHaving() != null) {
      query
          .select()
          .setHaving(
              SyntaxTrees.rewrite(
                  query.select().getHaving(),
                  node -> query.validator().isAggregateCall(node) ? node : itemNamed(query, node)));
    }
    SqlNodeList items = query.select().getSelectList();
    List<SqlNode> plain = new ArrayList<>();
    List<SqlOperator> markers = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      SqlNode item = items.get(i);
      String name = SqlValidatorUtil.alias(item, i);
      if (!name.equals(FromColumn.HIDDEN_TIME)) {
        plain.add(SqlUtil.stripAs(item));
        markers.add(new FilledItem(meant, i));
        items.set(
            i,
            SyntaxTrees.renamed(
                item, markers.get(i).createCall(item.getParserPosition(), plain.get(i)), name));
      }
    }
    SyntaxTrees.rewriteList(
        query.select().getOrderList(),
        key ->
            SyntaxTrees.rewrite(
                key,
                node -> {
                  if (SyntaxTrees.isAlias(query.select(), node)) {
                    return node;
                  }
                  int place = Iterables.indexOf(plain, item -> query.same(item, node));
                  if (place >= 0) {
                    return markers.get(place).createCall(node.getParserPosition(), node);
                  }
                  return query.validator().isAggregateCall(node) || OverMarker.marksCall(node)
                      ? node
                      : null;
                }));
  }
}
