package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.AggregateDefinition;
import dev.lockstep.rel.internal.function.FunctionCatalog;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Binds the aggregates that stand before OVER, and lowers their FILTER, which Calcite lacks. */
final class OverAggregates {
  private OverAggregates() {}

  /** Rewrites the calls of a query whose own aggregates are bound already. */
  static void bind(SeriesQuery query) {
    SyntaxTrees.rewriteOutput(
        query.select(),
        node -> {
          if (node.getKind() == SqlKind.OVER && node instanceof SqlCall over) {
            over.setOperand(0, bound(query, over.operand(0), over.operand(1)));
          }
          return null;
        });
  }

  private static SqlCall bound(SeriesQuery query, SqlCall call, SqlWindow window) {
    if (call.getKind() == SqlKind.FILTER) {
      return filtered(bound(query, call.operand(0), window), call.operand(1));
    }
    AggregateDefinition function = SeriesCalls.inDialect(query, AggregateDefinition.calledBy(call));
    return function == null ? call : SeriesArguments.bind(query, function, call, window);
  }

  /** Makes the first argument NULL in the rows that fail a condition, so that they are skipped. */
  private static SqlCall filtered(SqlCall call, SqlNode condition) {
    SqlParserPos position = call.getParserPosition();
    AggregateDefinition function = FunctionCatalog.aggregateOf(call.getOperator());
    if (function == null
        || call.operandCount() == 0
        || function == SeriesDefinitions.FIRST_ROW
        || function == SeriesDefinitions.LAST_ROW) {
      throw new StatementException(
          position,
          call.getOperator().getName().toUpperCase(Locale.ROOT)
              + " takes no FILTER before OVER; filter in a subquery");
    }
    List<SqlNode> operands = new ArrayList<>(call.getOperandList());
    boolean allRows = operands.get(0) instanceof SqlIdentifier name && name.isStar();
    operands.set(
        0,
        new SqlCase(
            position,
            null,
            SqlNodeList.of(condition),
            SqlNodeList.of(allRows ? ClauseConstants.of(1, position) : operands.get(0)),
            SqlLiteral.createNull(position)));
    return call.getOperator().createCall(call.getFunctionQuantifier(), position, operands);
  }
}
