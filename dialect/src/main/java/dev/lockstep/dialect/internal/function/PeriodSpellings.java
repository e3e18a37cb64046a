package dev.lockstep.dialect.internal.function;

import static org.apache.calcite.sql.fun.SqlStdOperatorTable.GREATER_THAN_OR_EQUAL;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.LESS_THAN;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.LESS_THAN_OR_EQUAL;

import com.google.common.collect.Range;
import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.scope.SelectStep;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.time.Periods;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.TimeDefinitions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/**
 * QuestDB's {@code time IN period}, where the period is text, a day such as {@code today()}, or
 * {@code interval(a, b)}. It becomes comparisons with the period's ends, by which a scan can seek,
 * and a test of the gaps if there may be any. What depends on the clock is left to the run, so that
 * a plan can be kept.
 */
public final class PeriodSpellings {
  /** Stands round what follows an IN without parentheses. */
  private static final MarkerOperator BARE = new MarkerOperator("PERIOD", ReturnTypes.ARG0);

  private static final String CONTAINS = "$IN_PERIOD";
  private static final String INSTANT = "$INSTANT";
  private static final String FIRST_TICK = "$FIRST_TICK";
  private static final String LAST_TICK = "$LAST_TICK";
  private static final String INTERVAL = "INTERVAL";
  private static final String START = "INTERVAL_START";
  private static final String END = "INTERVAL_END";
  private static final Set<String> DAYS = Set.of("TODAY", "YESTERDAY", "TOMORROW");

  /** Comparisons are written with text, which has four digits for the year. */
  private static final Range<Instant> WRITABLE =
      Range.closed(Instant.parse("0001-01-01T00:00:00Z"), Instant.parse("9999-12-31T00:00:00Z"));

  private PeriodSpellings() {}

  static void register(CallRules rules) {
    rules.operator(CONTAINS, PeriodSpellings::contains);
    rules.operator(INSTANT, call -> call.timestamp(0));
    rules.operator(FIRST_TICK, call -> end(call, false));
    rules.operator(LAST_TICK, call -> end(call, true));
    rules.spelling(
        "TODAY([zone])",
        "The midnight before it, on a zone's clocks. After `IN`, the whole day.",
        call -> midnight(call, "$today"));
    rules.spelling(
        "YESTERDAY([zone])", "The same a day earlier.", call -> midnight(call, "$yesterday"));
    rules.spelling(
        "TOMORROW([zone])", "The same a day later.", call -> midnight(call, "$tomorrow"));
    rules.spelling(START + "(period)", "The first moment of a period.", call -> end(call, false));
    rules.spelling(END + "(period)", "Its last moment.", call -> end(call, true));
    rules.precede(
        call -> {
          if (!isCallOf(call.node(), Set.of(INTERVAL))) {
            // Calcite's INTERVAL n unit has the same name.
            return null;
          }
          throw call.error(
              "interval(a, b) is no value; it stands after IN, or in interval_start or"
                  + " interval_end");
        },
        INTERVAL);
  }

  /** Returns the list that the parser puts after an IN that has no parentheses. */
  public static SqlNodeList bare(SqlNode period) {
    SqlParserPos position = period.getParserPosition();
    return new SqlNodeList(
        period.getKind() == SqlKind.ARRAY_VALUE_CONSTRUCTOR
            ? ((SqlCall) period).getOperandList()
            : List.of(BARE.createCall(position, period)),
        position);
  }

  /** Returns the test for an IN list that may be a period, or null for any other list. */
  static @Nullable SqlNode inList(
      SqlNode value, SqlNodeList items, SqlParserPos position, Language language) {
    SqlNode item = items.get(0);
    boolean listed =
        items.size() == 1
            && language.has(Switch.ONE_TEXT_IS_A_PERIOD)
            && (item instanceof SqlCharStringLiteral
                || isCallOf(item, DAYS)
                || isCallOf(item, Set.of(INTERVAL)));
    if (!listed && !BARE.marks(item)) {
      return null;
    }
    SqlNode period = listed ? item : ((SqlCall) item).operand(0);
    if (!isCallOf(period, Set.of(INTERVAL))) {
      return test(value, asText(period), position);
    }
    SqlNode between =
        SqlStdOperatorTable.BETWEEN.createCall(
            position, value, endOfInterval(period, false), endOfInterval(period, true));
    return language.has(Switch.NULL_IS_A_VALUE)
        ? SqlStdOperatorTable.AND.createCall(
            position,
            between,
            SqlStdOperatorTable.IS_NOT_NULL.createCall(position, SyntaxTrees.copy(between)))
        : between;
  }

  /** Resolves INTERVAL_START or INTERVAL_END of a call that is no value of its own. */
  static SqlCall rewrite(SqlCall call) {
    if (!isCallOf(call, Set.of(START, END)) || call.operandCount() != 1) {
      return call;
    }
    SqlNode period = call.operand(0);
    call.setOperand(
        0,
        isCallOf(period, Set.of(INTERVAL))
            ? endOfInterval(period, isCallOf(call, Set.of(END)))
            : asText(period));
    return call;
  }

  /** Makes a period of the text in each {@code time != 'text'} that WHERE requires. */
  public static SelectStep step(Language language) {
    return new SelectStep() {
      @Override
      public void afterFrom(SqlSelect select, FromClause from) {
        if (select.getWhere() != null && language.has(Switch.ONE_TEXT_IS_A_PERIOD)) {
          select.setWhere(excluding(select.getWhere(), from));
        }
      }
    };
  }

  private static SqlNode excluding(SqlNode condition, FromClause from) {
    return SyntaxTrees.rewrite(
        condition,
        node -> {
          for (int side = 0; side < 2 && node.getKind() == SqlKind.NOT_EQUALS; side++) {
            SqlNode time = ((SqlCall) node).operand(side);
            FromColumn column = from.column(time);
            if (column != null
                && from.timelines().contains(column)
                && ((SqlCall) node).operand(1 - side) instanceof SqlCharStringLiteral text
                && text.getValueAs(String.class).matches("(\\d{4}\\b|[$\\[]).*")) {
              SqlParserPos position = node.getParserPosition();
              return SqlStdOperatorTable.NOT.createCall(position, test(time, text, position));
            }
          }
          return node.getKind() == SqlKind.AND ? null : node;
        });
  }

  /** Returns whether a call tests if its first operand is in the period that is its second. */
  public static boolean isTest(SqlCall call) {
    return call.getOperator().getName().equals(CONTAINS);
  }

  /** Returns the first or the last moment that such a test admits, in a time column's type. */
  public static SqlNode bound(SqlCall test, boolean last, int digits) {
    SqlParserPos position = test.getParserPosition();
    return call(
        last ? LAST_TICK : FIRST_TICK,
        position,
        SyntaxTrees.copyCalls(test.operand(1)),
        SqlLiteral.createExactNumeric(Integer.toString(digits), position));
  }

  private static SqlNode test(SqlNode time, SqlNode text, SqlParserPos position) {
    return call(CONTAINS, position, time, text);
  }

  private static SqlCall call(String name, SqlParserPos position, SqlNode... operands) {
    return Objects.requireNonNull(FunctionTable.ours(name)).createCall(position, operands);
  }

  private static boolean isCallOf(SqlNode node, Set<String> names) {
    return node instanceof SqlCall call
        && call.getOperator() instanceof SqlFunction function
        && !CallRules.isUsersOwn(function)
        && names.contains(function.getName().toUpperCase(Locale.ROOT));
  }

  private static SqlNode endOfInterval(SqlNode interval, boolean last) {
    if (((SqlCall) interval).operandCount() != 2) {
      throw new StatementException(
          interval.getParserPosition(), "Wrong number of arguments; write interval(first, last)");
    }
    SqlNode end = ((SqlCall) interval).operand(last ? 1 : 0);
    return call(INSTANT, end.getParserPosition(), end);
  }

  /** Spells a day such as {@code today(zone)} as the text of a period. */
  private static SqlNode asText(SqlNode period) {
    if (!isCallOf(period, DAYS) || ((SqlCall) period).operandCount() > 1) {
      return period;
    }
    SqlCall day = (SqlCall) period;
    SqlParserPos position = day.getParserPosition();
    String variable = "$" + day.getOperator().getName().toLowerCase(Locale.ROOT);
    return day.operandCount() == 0
        ? SqlLiteral.createCharString(variable, position)
        : SqlStdOperatorTable.CONCAT.createCall(
            position, SqlLiteral.createCharString(variable + "@", position), day.operand(0));
  }

  private static RexNode contains(FunctionCall call) {
    TypeCategory subject = call.category(0);
    boolean isTime = subject == TypeCategory.TIMESTAMP || subject == TypeCategory.DATE;
    RexNode text = call.operand(1, call.type(SqlTypeName.VARCHAR));
    if (!isTime || call.category(1) != TypeCategory.TEXT) {
      if (!call.has(Switch.ONE_TEXT_IS_A_PERIOD)) {
        throw call.error(
            "Without parentheses, IN takes a time and a period, as in ts IN '2024-03'; put a list"
                + " of values in parentheses");
      }
      return ComparisonOperators.compare(call, SqlStdOperatorTable.EQUALS, call.operand(0), text);
    }
    RexNode time = call.timestamp(0);
    List<RexNode> tests = new ArrayList<>();
    Periods known = known(call, 1);
    List<Range<Instant>> ranges = known == null ? List.of() : known.ranges();
    Range<Instant> hull =
        ranges.isEmpty() ? null : ranges.get(0).span(ranges.get(ranges.size() - 1));
    boolean writable = hull != null && WRITABLE.encloses(hull);
    if (hull != null && writable) {
      tests.add(compare(call, GREATER_THAN_OR_EQUAL, time, hull.lowerEndpoint()));
      tests.add(compare(call, LESS_THAN, time, hull.upperEndpoint()));
    } else if (RelOptUtil.InputFinder.bits(text).isEmpty()) {
      int digits = TermBuilder.digits(time);
      tests.add(call.predicate(GREATER_THAN_OR_EQUAL, time, bound(call, text, false, digits)));
      tests.add(call.predicate(LESS_THAN_OR_EQUAL, time, bound(call, text, true, digits)));
    }
    if (!writable || ranges.size() > 1) {
      tests.add(call.predicate(TimeDefinitions.IN_PERIOD, text, now(call), time));
    }
    if (call.has(Switch.NULL_IS_A_VALUE)) {
      tests.add(call.test(SqlStdOperatorTable.IS_NOT_NULL, time));
      if (text.getType().isNullable()) {
        tests.add(call.test(SqlStdOperatorTable.IS_NOT_NULL, text));
      }
    }
    RelDataType type = call.nullable(call.type(SqlTypeName.BOOLEAN));
    return tests.size() == 1 ? tests.get(0) : call.apply(type, SqlStdOperatorTable.AND, tests);
  }

  /** Checks a period that is written out, and returns it unless it depends on the clock. */
  private static @Nullable Periods known(FunctionCall call, int index) {
    String text = call.writtenText(index);
    if (text == null) {
      return null;
    }
    try {
      Periods periods = Periods.parse(text, Instant.now(), call.language().zone());
      return Periods.readsClock(text) ? null : periods;
    } catch (LockstepException e) {
      throw new StatementException(
          call.written(index).getParserPosition(), String.valueOf(e.getMessage()));
    }
  }

  private static RexNode compare(
      TermBuilder terms, SqlOperator operator, RexNode time, Instant instant) {
    return ComparisonOperators.plain(terms, operator, time, terms.text(instant.toString()));
  }

  private static RexNode now(TermBuilder terms) {
    return terms.apply(terms.type(SqlTypeName.TIMESTAMP), TimeDefinitions.NOW);
  }

  private static RexNode bound(TermBuilder terms, RexNode text, boolean last, int digits) {
    return terms.apply(
        terms.nullable(terms.timestampType(digits)),
        last ? TimeDefinitions.PERIOD_END : TimeDefinitions.PERIOD_START,
        text,
        now(terms));
  }

  private static RexNode end(FunctionCall call, boolean last) {
    if (call.category(0) == TypeCategory.TIMESTAMP) {
      return call.operand(0);
    }
    known(call, 0);
    int digits =
        call.size() == 1
            ? call.language().timeDigits()
            : ((SqlLiteral) call.written(1)).intValue(true);
    return bound(call, call.string(0), last, digits);
  }

  private static RexNode midnight(FunctionCall call, String variable) {
    if (call.size() == 0 && variable.equals("$today")) {
      return TruncationFunctions.truncate(call, now(call), call.interval(1, TimeUnit.DAY));
    }
    RexNode text =
        call.size() == 0
            ? call.text(variable)
            : call.apply(
                call.type(SqlTypeName.VARCHAR),
                SqlStdOperatorTable.CONCAT,
                call.text(variable + "@"),
                call.zone(0));
    return bound(call, text, false, call.language().timeDigits());
  }
}
