package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.statement.TokenCursor;
import dev.lockstep.rel.WindowClause;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.jspecify.annotations.Nullable;

/** Reads TRUE_FOR: how long a window must be, and how long its opening and closing streaks. */
public final class WindowLimits {
  /**
   * Its operands are a duration and a count, either of which may be NULL, and whether one is
   * enough.
   */
  private static final MarkerOperator LIMIT = new MarkerOperator("$LIMIT", ReturnTypes.BOOLEAN);

  private static final int WINDOW = 0;
  private static final int OPENING = 1;
  private static final int CLOSING = 2;

  private final SeriesQuery query;
  private final FromColumn time;

  WindowLimits(SeriesQuery query, FromColumn time) {
    this.query = query;
    this.time = time;
  }

  /** Reads the parentheses after the word, and returns the clause's operands. */
  public static List<SqlNode> read(GeneratedParser parser) throws ParseException {
    TokenCursor cursor = new TokenCursor(parser);
    SqlNode absent = SqlLiteral.createNull(cursor.position());
    List<SqlNode> limits = Arrays.asList(absent, absent, absent);
    cursor.expect("(");
    do {
      SqlParserPos position = cursor.position();
      int place = cursor.accept("START (") ? OPENING : cursor.accept("END (") ? CLOSING : WINDOW;
      if (limits.set(place, limit(cursor, parser)) != absent) {
        throw new StatementException(
            position, "TRUE_FOR takes one limit, one start(..) and one end(..)");
      }
      if (place != WINDOW) {
        cursor.expect(")");
      }
    } while (cursor.accept(","));
    cursor.expect(")");
    return limits;
  }

  private static SqlNode limit(TokenCursor cursor, GeneratedParser parser) throws ParseException {
    SqlParserPos position = cursor.position();
    SqlNode duration = SqlLiteral.createNull(position);
    SqlNode count = duration;
    boolean either = false;
    if (!cursor.at("COUNT")) {
      boolean negative = cursor.accept("-");
      duration = parser.BoundOperand();
      duration =
          negative ? SqlStdOperatorTable.UNARY_MINUS.createCall(position, duration) : duration;
      either = cursor.at("OR");
    }
    if (cursor.at("COUNT") || cursor.acceptAny("AND", "OR")) {
      cursor.expect("COUNT");
      count = parser.BoundOperand();
    }
    return LIMIT.createCall(position, duration, count, SqlLiteral.createBoolean(either, position));
  }

  private WindowClause.@Nullable Streak at(int place) {
    if (!(query.clauses().operand(SeriesClause.TRUE_FOR, place) instanceof SqlCall limit)) {
      return null;
    }
    SqlNode duration = limit.operand(0);
    SqlNode count = limit.operand(1);
    return new WindowClause.Streak(
        SqlUtil.isNullLiteral(count, false)
            ? 1
            : ClauseConstants.wholeNumber(count, "The count of TRUE_FOR", 0, Integer.MAX_VALUE),
        SqlUtil.isNullLiteral(duration, false)
            ? 0
            : ClauseConstants.ticks(
                duration, "TRUE_FOR", time.type(), query.validator().language()),
        limit.<SqlLiteral>operand(2).booleanValue());
  }

  WindowClause.Event events() {
    return new WindowClause.Event(
        Objects.requireNonNullElse(at(OPENING), WindowClause.Streak.ONE_ROW),
        Objects.requireNonNullElse(at(CLOSING), WindowClause.Streak.ONE_ROW));
  }

  /** Drops the windows that are too short. */
  void addToHaving() {
    SqlParserPos position = query.clauses().position(SeriesClause.TRUE_FOR);
    if (!query.clauses().has(SeriesClause.EVENT_WINDOW)
        && (at(OPENING) != null || at(CLOSING) != null)) {
      throw new StatementException(
          position, "start(..) and end(..) of TRUE_FOR belong to EVENT_WINDOW");
    }
    WindowClause.Streak least = at(WINDOW);
    if (least == null) {
      return;
    }
    SqlNode lasts =
        atLeast(
            PseudoColumns.call(SeriesDefinitions.WINDOW_DURATION, time, position), least.ticks());
    SqlNode counts =
        atLeast(
            SqlStdOperatorTable.COUNT.createCall(position, SqlIdentifier.star(position)),
            least.rows());
    if (least.either()) {
      query.addToHaving(SqlStdOperatorTable.OR.createCall(position, lasts, counts));
    } else {
      query.addToHaving(least.rows() > 1 ? SeriesQuery.and(lasts, counts) : lasts);
    }
  }

  private static SqlNode atLeast(SqlNode value, long least) {
    SqlParserPos position = value.getParserPosition();
    return SqlStdOperatorTable.GREATER_THAN_OR_EQUAL.createCall(
        position, value, ClauseConstants.of(least, position));
  }
}
