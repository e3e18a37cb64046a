package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.WindowClause;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Reads STATE_WINDOW with its EXTEND and ZEROTH_STATE, which once were its second and third
 * arguments.
 */
final class StateKeys {
  private final SeriesQuery query;
  private final List<SqlNode> states = new ArrayList<>();
  private final @Nullable SqlNode extend;
  private final List<SqlNode> zeroth;

  StateKeys(SeriesQuery query) {
    this.query = query;
    SeriesClauses clauses = query.clauses();
    List<SqlNode> written = clauses.operands(SeriesClause.STATE_WINDOW);
    boolean positional = written.size() > 1 && written.get(1) instanceof SqlLiteral;
    if (positional
        && (written.size() > 3
            || clauses.has(SeriesClause.EXTEND)
            || (written.size() > 2 && clauses.has(SeriesClause.ZEROTH_STATE)))) {
      throw new StatementException(
          written.get(1).getParserPosition(),
          "A state cannot be a constant; write STATE_WINDOW(state, ..) EXTEND(mode) ZEROTH_STATE(value, ..)");
    }
    (positional ? written.subList(0, 1) : written).forEach(state -> states.add(checked(state)));
    extend = positional ? written.get(1) : clauses.operand(SeriesClause.EXTEND, 0);
    zeroth =
        positional && written.size() > 2
            ? Util.skip(written, 2)
            : clauses.operands(SeriesClause.ZEROTH_STATE);
  }

  private SqlNode checked(SqlNode written) {
    SqlNode state =
        query.overRows(
            written instanceof SqlIdentifier ? PlainColumns.meaning(query, written) : written,
            "STATE_WINDOW");
    RelDataType type = query.typeOf(state);
    boolean discrete =
        SqlTypeUtil.isExactNumeric(type)
            || SqlTypeUtil.isBoolean(type)
            || SqlTypeUtil.isString(type);
    if (!discrete && (state instanceof SqlIdentifier || !SqlTypeUtil.isNumeric(type))) {
      throw new StatementException(
          state.getParserPosition(),
          "A state must be an integer, a BOOLEAN or a string, not "
              + type
              + "; use CASE to name its ranges");
    }
    return state;
  }

  List<SqlNode> states() {
    return states;
  }

  WindowClause read(GroupingMarker.Builder shape) {
    states.forEach(state -> shape.operand(GroupingMarker.Role.TRIGGER, state));
    dropZerothState();
    return new WindowClause.State(
        extend == null
            ? 0
            : (int) ClauseConstants.wholeNumber(extend, "The extend of STATE_WINDOW", 0, 2));
  }

  /** Makes each state in the query's output that of the window. */
  void replaceInOutput() {
    query.rewriteOutput(
        node -> {
          if (query.validator().isAggregateCall(node)) {
            return node;
          }
          return states.stream().anyMatch(state -> query.same(node, state)) ? ofWindow(node) : null;
        });
  }

  private static SqlNode ofWindow(SqlNode state) {
    return SeriesDefinitions.FIRST
        .unbound()
        .createCall(state.getParserPosition(), SyntaxTrees.copyCalls(state));
  }

  private void dropZerothState() {
    if (!zeroth.isEmpty() && zeroth.size() != states.size()) {
      throw new StatementException(
          zeroth.get(0).getParserPosition(),
          "ZEROTH_STATE needs a value or NO_ZEROTH for each state: %s, not %s"
              .formatted(states.size(), zeroth.size()));
    }
    SqlNode isZeroth = null;
    for (int i = 0; i < zeroth.size(); i++) {
      SqlNode value = zeroth.get(i);
      if (query.readsColumns(value)) {
        throw new StatementException(
            value.getParserPosition(), "A value of ZEROTH_STATE must be a constant");
      }
      if (!ClauseConstants.wordOf(value).equals("NO_ZEROTH")) {
        isZeroth =
            SeriesQuery.and(
                isZeroth,
                SqlStdOperatorTable.EQUALS.createCall(
                    value.getParserPosition(),
                    ofWindow(states.get(i)),
                    query.overRows(value, "ZEROTH_STATE")));
      }
    }
    if (isZeroth != null) {
      query.addToHaving(
          SqlStdOperatorTable.IS_NOT_TRUE.createCall(isZeroth.getParserPosition(), isZeroth));
    }
  }
}
