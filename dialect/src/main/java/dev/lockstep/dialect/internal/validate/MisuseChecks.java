package dev.lockstep.dialect.internal.validate;

import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.syntax.OperatorOverloads;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlTableFunction;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.validate.SqlValidator;

/** Deals with what Calcite's grammar accepts but its validator or converter then trips over. */
final class MisuseChecks {
  private MisuseChecks() {}

  /** Returns a node in a form that Calcite can rewrite, before its operands are looked at. */
  static SqlNode mended(SqlNode node) {
    if (node instanceof SqlCase choice) {
      // The parser gives each WHEN of CASE x WHEN .. a copy of x, but the copies share their parts.
      SyntaxTrees.rewriteList(
          choice.getWhenOperands(),
          when ->
              SqlUtil.containsCall(when, call -> call.isA(SqlKind.QUERY))
                  ? SyntaxTrees.copy(when)
                  : when);
    }
    if (node instanceof SqlOrderBy order && order.query.getKind() == SqlKind.EXPLICIT_TABLE) {
      SqlNode query = ShortQueries.selectAll(((SqlCall) order.query).operand(0), null);
      return new SqlOrderBy(
          order.getParserPosition(), query, order.orderList, order.offset, order.fetch);
    }
    return node;
  }

  /** Checks one node, whose operands are checked already. */
  static void check(SqlNode node, SqlValidator validator) {
    if (node instanceof SqlCase choice) {
      for (SqlNode condition : choice.getWhenOperands()) {
        if (condition instanceof SqlNodeList) {
          throw new StatementException(
              node.getParserPosition(), "WHEN takes one condition; join several with OR");
        }
      }
    } else if (node.getKind() == SqlKind.COLLECTION_TABLE
        && ((SqlCall) node).operand(0) instanceof SqlCall function
        && OperatorOverloads.of(function.getOperator(), validator).stream()
            .noneMatch(SqlTableFunction.class::isInstance)) {
      throw new StatementException(
          function.getParserPosition(),
          "No table function is named '" + function.getOperator().getName() + "'");
    }
  }
}
