package dev.lockstep.dialect.internal.pattern;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Iterables;
import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.shorthand.StarOptions;
import dev.lockstep.dialect.internal.statement.TokenCursor;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.pattern.PatternSearch;
import dev.lockstep.engine.internal.pattern.PatternSearch.Output;
import dev.lockstep.engine.internal.pattern.PatternSearch.Skip;
import dev.lockstep.engine.internal.pattern.RowPattern;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/** Reads MATCH_RECOGNIZE as a query of its input. */
public final class RowPatternSyntax {
  private static final String MARKER_COLUMN = "$pattern";

  private final GeneratedParser parser;
  private final TokenCursor cursor;
  private final SqlParserPos position;
  private final SqlNodeList keys;
  private final SqlNodeList order;
  private final List<SqlNode> measures = new ArrayList<>();
  private final Map<String, List<Integer>> variables = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private RowPatternSyntax(GeneratedParser parser) {
    this.parser = parser;
    this.cursor = new TokenCursor(parser);
    this.position = cursor.position();
    this.keys = new SqlNodeList(position);
    this.order = new SqlNodeList(position);
  }

  /** Reads the clause that follows a table, after its first word. */
  public static SqlNode read(GeneratedParser parser, SqlNode source) throws ParseException {
    return new RowPatternSyntax(parser).read(source);
  }

  /** Returns whether a query is such a clause, and each of its rows stands for a whole match. */
  public static boolean givesOneRowPerMatch(SqlSelect select) {
    return SqlUtil.stripAs(select.getSelectList().get(0)) instanceof SqlCall call
        && call.getOperator() instanceof PatternMarker marker
        && marker.search().output() == Output.ONE_ROW;
  }

  private SqlNode read(SqlNode source) throws ParseException {

    cursor.expect("(");
    if (cursor.accept("PARTITION BY")) {
      do {
        keys.add(cursor.expression());
      } while (cursor.accept(","));
    }
    if (cursor.at("ORDER BY")) {
      order.addAll(parser.OrderBy(true));
    }
    if (cursor.accept("MEASURES")) {
      do {
        SqlNode measure = cursor.expression();
        cursor.expect("AS");
        measures.add(SelectLabels.as(measure, cursor.name().getSimple()));
      } while (cursor.accept(","));
    }
    Output output = output();
    Skip skip = cursor.accept("AFTER MATCH SKIP") ? skip() : Skip.PAST_LAST_ROW;
    SqlNode target = skip == Skip.TO_FIRST || skip == Skip.TO_LAST ? cursor.name() : null;
    RowPattern pattern = pattern();
    SqlNode duration = cursor.accept("WITHIN") ? cursor.expression() : null;
    if (cursor.accept("SUBSET")) {
      do {
        subset(pattern);
      } while (cursor.accept(","));
    }
    List<SqlNode> operands = conditions(pattern, duration);
    cursor.expect(")");
    if (output == Output.WITH_UNMATCHED_ROWS && pattern.excludes()) {
      throw new StatementException(position, "WITH UNMATCHED ROWS takes no {- -} in the pattern");
    }
    List<SqlNode> items = items(output);
    operands.add(0, over(SqlStdOperatorTable.COUNT.createCall(position, star()), keys, order));
    PatternSearch search =
        new PatternSearch(
            pattern, output, skip, target == null ? List.of() : find(variables, target));
    items.add(
        0,
        SelectLabels.as(new PatternMarker(search).createCall(position, operands), MARKER_COLUMN));
    SqlSelect matches = ShortQueries.selectAll(source, null);
    matches.setSelectList(new SqlNodeList(items, position));
    SqlSelect result = ShortQueries.selectAll(matches, null);
    result.getSelectList().set(0, allBut(List.of(new SqlIdentifier(MARKER_COLUMN, position))));
    return result;
  }

  private Output output() {
    if (!cursor.accept("ALL ROWS PER MATCH")) {
      cursor.accept("ONE ROW PER MATCH");
      return Output.ONE_ROW;
    }
    if (cursor.accept("OMIT EMPTY MATCHES")) {
      return Output.OMIT_EMPTY_MATCHES;
    }
    if (cursor.accept("WITH UNMATCHED ROWS")) {
      return Output.WITH_UNMATCHED_ROWS;
    }
    cursor.accept("SHOW EMPTY MATCHES");
    return Output.ALL_ROWS;
  }

  private Skip skip() {
    if (cursor.accept("PAST LAST ROW")) {
      return Skip.PAST_LAST_ROW;
    }
    if (cursor.accept("TO NEXT ROW")) {
      return Skip.TO_NEXT_ROW;
    }
    if (!cursor.accept("TO")) {
      throw cursor.expected("PAST LAST ROW, TO NEXT ROW or TO [FIRST | LAST] variable");
    }
    if (cursor.word(1).equals("PATTERN")) {
      return Skip.TO_LAST;
    }
    if (cursor.accept("FIRST")) {
      return Skip.TO_FIRST;
    }
    cursor.accept("LAST");
    return Skip.TO_LAST;
  }

  private RowPattern pattern() throws ParseException {
    SqlParserPos place = cursor.position();
    if (cursor.at("SEEK") || cursor.at("INITIAL")) {
      throw new StatementException(place, "SEEK and INITIAL belong to windows; leave the word out");
    }
    cursor.expect("PATTERN");
    cursor.expect("(");
    StringBuilder text = new StringBuilder();
    for (int depth = 0; depth > 0 || !cursor.accept(")"); ) {
      depth += cursor.at("(") ? 1 : cursor.at(")") ? -1 : 0;
      String token = token();
      // Only two words or numbers need a space between them.
      boolean apart =
          !text.isEmpty()
              && "({|,-^".indexOf(text.charAt(text.length() - 1)) < 0
              && (token.charAt(0) == '"' || token.matches("[\\w(^].*"));
      text.append(apart ? " " : "").append(token);
    }
    try {
      RowPattern pattern = RowPattern.parse(text.toString());
      pattern.variables().forEach(name -> variables.put(name, List.of(pattern.numberOf(name))));
      return pattern;
    } catch (LockstepException e) {
      throw new StatementException(place, String.valueOf(e.getMessage()));
    }
  }

  /** To the lexer, a dollar is a letter of the name before it. */
  private String token() throws ParseException {
    if (cursor.at("PERMUTE (") || !cursor.isName(0)) {
      return cursor.skip().toUpperCase(Locale.ROOT);
    }
    SqlIdentifier name = cursor.name();
    if (name.getParserPosition().isQuoted()) {
      return RowPattern.quote(name.getSimple());
    }
    String word = name.getSimple().toUpperCase(Locale.ROOT);
    String stem = CharMatcher.is('$').trimTrailingFrom(word);
    return (stem.isEmpty() ? "" : RowPattern.quote(stem)) + word.substring(stem.length());
  }

  private void subset(RowPattern pattern) throws ParseException {
    SqlIdentifier name = cursor.name();
    cursor.expect("=");
    List<Integer> members =
        cursor.names().stream().map(member -> number(pattern, member)).distinct().sorted().toList();
    if (variables.put(name.getSimple(), members) != null) {
      throw new StatementException(
          name.getParserPosition(), "A variable or subset is named " + name + " already");
    }
  }

  private static int number(RowPattern pattern, SqlIdentifier name) {
    int number = pattern.numberOf(name.getSimple());
    if (number < 0) {
      throw new StatementException(name.getParserPosition(), "PATTERN has no variable " + name);
    }
    return number;
  }

  static List<Integer> find(Map<String, List<Integer>> variables, SqlNode name) {
    List<Integer> found = variables.get(((SqlIdentifier) name).getSimple());
    if (found == null) {
      throw new StatementException(
          name.getParserPosition(), "No variable or subset is named " + name);
    }
    return found;
  }

  /** Returns each variable's condition; one that has none takes any row. */
  private List<SqlNode> conditions(RowPattern pattern, @Nullable SqlNode duration)
      throws ParseException {
    Map<Integer, SqlNode> written = new HashMap<>();
    for (boolean more = cursor.accept("DEFINE"); more; more = cursor.accept(",")) {
      SqlIdentifier name = cursor.name();
      cursor.expect("AS");
      // Between AS and a comma, any word has been made a name.
      SqlNode condition =
          cursor.at("TRUE ,") || cursor.at("FALSE ,")
              ? SqlLiteral.createBoolean(cursor.skip().equalsIgnoreCase("TRUE"), position)
              : cursor.expression();
      if (written.put(number(pattern, name), condition) != null) {
        throw new StatementException(name.getParserPosition(), name + " is defined twice");
      }
    }
    List<SqlNode> conditions = new ArrayList<>();
    for (int variable = 0; variable < pattern.variables().size(); variable++) {
      SqlNode condition = written.getOrDefault(variable, SqlLiteral.createBoolean(true, position));
      conditions.add(
          new PatternExpressions(variables, cursor.language(), variable)
              .mark(duration == null ? condition : SyntaxTrees.and(condition, within(duration))));
    }
    return conditions;
  }

  /** Returns the condition that a row is at most so long after the first of its match. */
  private SqlNode within(SqlNode duration) {
    SqlParserPos place = duration.getParserPosition();
    if (order.isEmpty() || !(order.get(0) instanceof SqlIdentifier time)) {
      throw new StatementException(
          place, "WITHIN needs an ORDER BY that starts with a time column");
    }
    SqlNode deadline =
        SqlStdOperatorTable.PLUS.createCall(place, SqlNode.clone(time), SyntaxTrees.copy(duration));
    return SqlStdOperatorTable.LESS_THAN_OR_EQUAL.createCall(
        place,
        SqlNode.clone(time),
        new SqlUnresolvedFunction(
                new SqlIdentifier("RPR_FIRST", place),
                null,
                null,
                null,
                null,
                SqlFunctionCategory.USER_DEFINED_FUNCTION)
            .createCall(place, deadline));
  }

  /** Returns the keys; for all rows, the order's columns; the measures; and then the others. */
  private List<SqlNode> items(Output output) {
    List<SqlNode> leading = new ArrayList<>();
    for (SqlNode key : output == Output.ONE_ROW ? keys : Iterables.concat(keys, order)) {
      SqlNode value = key;
      while (value.isA(Set.of(SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST))) {
        value = ((SqlCall) value).operand(0);
      }
      String text = value.toString();
      if ((output == Output.ONE_ROW || value instanceof SqlIdentifier)
          && leading.stream().noneMatch(other -> other.toString().equalsIgnoreCase(text))) {
        leading.add(value);
      }
    }
    List<SqlNode> items = new ArrayList<>(leading.stream().map(SyntaxTrees::copy).toList());
    for (SqlNode measure : measures) {
      SqlNode value =
          new PatternExpressions(variables, cursor.language(), -1).mark(SqlUtil.stripAs(measure));
      items.add(
          SelectLabels.as(
              output == Output.WITH_UNMATCHED_ROWS ? ifMatched(value) : value,
              SqlValidatorUtil.alias(measure, 0)));
    }
    if (output != Output.ONE_ROW) {
      items.add(allBut(leading));
    } else if (items.isEmpty()) {
      throw new StatementException(position, "ONE ROW PER MATCH needs MEASURES or PARTITION BY");
    }
    return items;
  }

  private SqlNode ifMatched(SqlNode measure) {
    SqlNode matched =
        SqlStdOperatorTable.IS_NOT_NULL.createCall(
            position, ReferenceMarker.MATCH_NUMBER.createCall(position));
    return new SqlCase(
        position,
        null,
        SqlNodeList.of(matched),
        SqlNodeList.of(measure),
        SqlLiteral.createNull(position));
  }

  private SqlNode allBut(List<SqlNode> columns) {
    return StarOptions.of(star(), columns, List.of(), List.of());
  }

  private SqlIdentifier star() {
    return SqlIdentifier.star(position);
  }

  /** Returns an aggregate with a window, by which it is typed and does not make its query group. */
  static SqlNode over(SqlNode aggregate, SqlNodeList partition, SqlNodeList sort) {
    SqlParserPos place = aggregate.getParserPosition();
    return SqlStdOperatorTable.OVER.createCall(
        place,
        aggregate,
        SqlWindow.create(
            null,
            null,
            partition,
            sort,
            SqlLiteral.createBoolean(true, place),
            SqlWindow.createUnboundedPreceding(place),
            SqlWindow.createCurrentRow(place),
            null,
            SqlWindow.createExcludeNoOthers(place),
            place));
  }
}
