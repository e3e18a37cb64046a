package dev.lockstep.dialect.internal.window;

import static java.util.Objects.requireNonNull;

import dev.lockstep.dialect.internal.join.WindowJoinGrouping;
import dev.lockstep.rel.internal.StatementException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** The time-series clauses of one SELECT, which are taken out of its GROUP BY list. */
final class SeriesClauses {
  private final Map<SeriesClause, SqlCall> calls = new EnumMap<>(SeriesClause.class);
  private final boolean hasGroupKeys;
  private final @Nullable FillMethod fillMethod;

  SeriesClauses(SqlSelect select) {
    fillMethod = FillMethod.takeFrom(select);
    SqlNodeList keys = select.getGroup();
    if (keys != null) {
      for (SqlNode key : List.copyOf(keys)) {
        SeriesClause clause = SeriesClause.of(key);
        if (clause != null) {
          refuseSubqueries(clause, (SqlCall) key);
          calls.put(clause, (SqlCall) key);
          keys.remove(key);
        }
      }
    }
    hasGroupKeys = keys != null && !keys.isEmpty() && !WindowJoinGrouping.groupsByDriver(select);
  }

  private static void refuseSubqueries(SeriesClause clause, SqlCall call) {
    if (SqlUtil.containsCall(call, part -> part.isA(SqlKind.QUERY))) {
      throw new StatementException(
          call.getParserPosition(),
          clause.words() + " cannot contain a subquery; compute its value in FROM");
    }
  }

  boolean isEmpty() {
    return calls.isEmpty();
  }

  /** Returns whether the user wrote GROUP BY with keys. */
  boolean hasGroupKeys() {
    return hasGroupKeys;
  }

  @Nullable FillMethod fillMethod() {
    return fillMethod;
  }

  /** Returns whether there is a FILL other than NONE. */
  boolean fills() {
    return has(SeriesClause.FILL)
        && !ClauseConstants.wordOf(operand(SeriesClause.FILL)).equals("NONE");
  }

  boolean has(SeriesClause clause) {
    return calls.containsKey(clause);
  }

  /** Returns the clause that cuts time, or null. */
  @Nullable SeriesClause window() {
    return calls.keySet().stream().filter(SeriesClause::cutsTime).findFirst().orElse(null);
  }

  /** Returns a clause's operands; none if it is absent. */
  List<SqlNode> operands(SeriesClause clause) {
    SqlCall call = calls.get(clause);
    return call == null ? List.of() : call.getOperandList();
  }

  @Nullable SqlNode operand(SeriesClause clause, int index) {
    List<SqlNode> operands = operands(clause);
    return index < operands.size() ? operands.get(index) : null;
  }

  /** Returns the first operand of a clause that is present. */
  SqlNode operand(SeriesClause clause) {
    return operands(clause).get(0);
  }

  SqlParserPos position(SeriesClause clause) {
    return requireNonNull(calls.get(clause)).getParserPosition();
  }

  /** Rewrites the operands of every clause. */
  void rewrite(UnaryOperator<SqlNode> rewrite) {
    calls.replaceAll(
        (clause, call) ->
            clause.call(
                call.getParserPosition(), call.getOperandList().stream().map(rewrite).toList()));
  }
}
