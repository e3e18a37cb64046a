package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.rel.internal.StatementException;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.jspecify.annotations.Nullable;

/** The clauses that the parser leaves in the GROUP BY list, each as a call of its marker. */
public enum SeriesClause {
  PARTITION_BY("PARTITION BY key [, ...]", 1, Integer.MAX_VALUE),
  INTERVAL("INTERVAL(size [, offset])", 1, 2),
  SESSION("SESSION(time, gap)", 2, 2),
  STATE_WINDOW("STATE_WINDOW(state [, ...])", 1, Integer.MAX_VALUE),
  EVENT_WINDOW("EVENT_WINDOW START WITH condition END WITH condition", 2, 2),
  COUNT_WINDOW("COUNT_WINDOW(rows [, step] [, column, ...])", 1, Integer.MAX_VALUE),
  /** Its operand is the subquery with its alias, until that has moved to FROM; then the alias. */
  EXTERNAL_WINDOW("EXTERNAL_WINDOW((query) alias)", 1, 1),
  SAMPLE_BY("SAMPLE BY size", 1, 1),
  RANGE("RANGE(first [, last])", 1, 2),
  SLIDING("SLIDING(step)", 1, 1),
  EXTEND("EXTEND(mode)", 1, 1),
  ZEROTH_STATE("ZEROTH_STATE(value [, ...])", 1, Integer.MAX_VALUE),
  /**
   * Its operands are a limit for the window and one for each streak, as {@link WindowLimits} has
   * them.
   */
  TRUE_FOR("TRUE_FOR(duration)", 3, 3),
  SCALAR("SELECT SCALAR", 0, 0),
  AGG("SELECT AGG", 0, 0),
  /** Row-by-row functions follow the order of the subquery, not the time. */
  IN_GIVEN_ORDER("", 0, 0),
  EVERY("EVERY(step)", 1, 1),
  FILL("FILL(mode)", 1, Integer.MAX_VALUE),
  SURROUND("SURROUND(distance [, value, ...])", 1, Integer.MAX_VALUE),
  FROM("FROM time", 1, 1),
  TO("TO time", 1, 1),
  ALIGN_TO_CALENDAR("ALIGN TO CALENDAR", 0, 0),
  ALIGN_TO_FIRST_OBSERVATION("ALIGN TO FIRST OBSERVATION", 0, 0),
  TIME_ZONE("TIME ZONE 'zone'", 1, 1),
  WITH_OFFSET("WITH OFFSET 'hh:mm'", 1, 1),
  SLIMIT("SLIMIT count [SOFFSET count]", 1, 2);

  private final String usage;
  private final int fewestOperands;
  private final int mostOperands;

  @SuppressWarnings("ImmutableEnumChecker") // An operator never changes.
  private final MarkerOperator marker = new MarkerOperator("$" + name(), ReturnTypes.INTEGER);

  SeriesClause(String usage, int fewestOperands, int mostOperands) {
    this.usage = usage;
    this.fewestOperands = fewestOperands;
    this.mostOperands = mostOperands;
  }

  public SqlCall call(SqlParserPos position, SqlNode... operands) {
    return call(position, List.of(operands));
  }

  public SqlCall call(SqlParserPos position, List<SqlNode> operands) {
    if (operands.size() < fewestOperands || operands.size() > mostOperands) {
      throw new StatementException(position, "Wrong number of arguments; write " + usage);
    }
    return marker.createCall(position, operands);
  }

  /** Returns the clause that a node stands for, or null. */
  static @Nullable SeriesClause of(SqlNode node) {
    for (SeriesClause clause : values()) {
      if (clause.marker.marks(node)) {
        return clause;
      }
    }
    return null;
  }

  /** Returns this clause of a query that is not yet validated, or null. */
  @Nullable SqlCall findIn(SqlSelect select) {
    SqlNodeList keys = select.getGroup();
    return keys == null
        ? null
        : (SqlCall) keys.stream().filter(marker::marks).findFirst().orElse(null);
  }

  /** Returns whether the clause says by itself which rows the query outputs. */
  boolean cutsTime() {
    return compareTo(INTERVAL) >= 0 && compareTo(RANGE) <= 0;
  }

  /** Returns the clauses of which this one must follow one; none if it stands alone. */
  List<SeriesClause> owners() {
    return switch (this) {
      case SLIDING -> List.of(INTERVAL);
      case TRUE_FOR -> List.of(STATE_WINDOW, EVENT_WINDOW);
      case SURROUND -> List.of(FILL);
      case EXTEND, ZEROTH_STATE -> List.of(STATE_WINDOW);
      case EVERY -> List.of(RANGE);
      case FILL -> List.of(INTERVAL, SAMPLE_BY, RANGE, EXTERNAL_WINDOW);
      case ALIGN_TO_CALENDAR, ALIGN_TO_FIRST_OBSERVATION -> List.of(SAMPLE_BY);
      default -> List.of();
    };
  }

  /** Returns the clause's keywords. */
  String words() {
    return name().endsWith("_WINDOW") || this == TRUE_FOR || this == ZEROTH_STATE
        ? name()
        : name().replace('_', ' ');
  }
}
