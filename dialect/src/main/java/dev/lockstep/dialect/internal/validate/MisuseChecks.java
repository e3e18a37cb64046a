package dev.lockstep.dialect.internal.validate;

import com.google.common.collect.Sets;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.statement.TableFunctions;
import dev.lockstep.dialect.internal.syntax.OperatorOverloads;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlTableFunction;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.validate.SqlValidator;
import org.jspecify.annotations.Nullable;

/** Deals with what Calcite's grammar accepts but its validator or converter then trips over. */
public final class MisuseChecks {
  /** Stands for its operand, with a type that admits NULL. */
  public static final MarkerOperator NULLABLE =
      new MarkerOperator("$NULLABLE", ReturnTypes.ARG0_FORCE_NULLABLE);

  private static final Set<SqlKind> COMPARES_QUERIES =
      Sets.union(SqlKind.SET_QUERY, Set.of(SqlKind.IN, SqlKind.NOT_IN, SqlKind.SOME, SqlKind.ALL));
  private static final Set<String> JOINS_TEXT = Set.of("STRING_AGG", "LISTAGG", "GROUP_CONCAT");

  private MisuseChecks() {}

  /** Returns a node in a form that Calcite can rewrite, before its operands are looked at. */
  static SqlNode mended(SqlNode node) {
    if (node instanceof SqlCall call
        && JOINS_TEXT.contains(call.getOperator().getName().toUpperCase(Locale.ROOT))
        && call.operandCount() > 0
        && !NULLABLE.marks(call.operand(0))) {
      // Calcite has these never give NULL unless their argument can, though they do for no rows.
      SqlNode text = call.operand(0);
      call.setOperand(0, NULLABLE.createCall(text.getParserPosition(), text));
    }
    if (node instanceof SqlCall call && call.isA(COMPARES_QUERIES)) {
      // Calcite mistypes the columns of a WITH that it casts to match others.
      for (int i = 0; i < call.operandCount(); i++) {
        SqlNode operand = call.operand(i);
        SqlNode query = operand instanceof SqlOrderBy order ? order.query : operand;
        if (query instanceof SqlWith) {
          call.setOperand(i, ShortQueries.selectAll(operand, null));
        }
      }
    }
    if (node instanceof SqlSelect select && select.getGroup() != null) {
      List<SqlNode> keys = select.getGroup().stream().flatMap(WrittenGroupingSets::of).toList();
      select.setGroupBy(new SqlNodeList(keys, select.getGroup().getParserPosition()));
    }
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

  private static @Nullable SqlNode scalar(@Nullable SqlNode clause) {
    return clause != null && clause.isA(SqlKind.QUERY)
        ? SqlStdOperatorTable.SCALAR_QUERY.createCall(clause.getParserPosition(), clause)
        : clause;
  }

  /** Checks one node, whose operands are checked already. */
  static void check(SqlNode node, SqlValidator validator) {
    if (node instanceof SqlSelect select) {
      // Calcite would take a subquery that is the whole of these clauses for a table.
      select.setHaving(scalar(select.getHaving()));
      select.setQualify(scalar(select.getQualify()));
    } else if (node instanceof SqlBasicCall call
        && call.isA(SqlKind.BINARY_ARITHMETIC)
        && call.operand(0) instanceof SqlNodeList) {
      throw new StatementException(
          node.getParserPosition(),
          "What follows IN cannot be an operand of " + call.getOperator().getName());
    } else if (node instanceof SqlCase choice) {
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
          function.getOperator().isName("FILE", false)
              ? "FILE is not supported; write read_csv('path')"
              : Objects.requireNonNullElse(
                  TableFunctions.whenLacking(function.getOperator().getName()),
                  "No table function is named '" + function.getOperator().getName() + "'"));
    }
  }
}
