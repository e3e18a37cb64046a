package dev.lockstep.dialect.internal.over;

import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.AggregateDefinition;
import dev.lockstep.rel.internal.function.FunctionCatalog;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;

/**
 * What stands before OVER, without its arguments.
 *
 * @param arguments their number, which is 0 for {@code count(*)}
 */
record WindowedFunction(
    SqlOperator operator,
    int arguments,
    boolean star,
    boolean distinct,
    boolean ignoresNulls,
    boolean filtered) {
  /** Reads a call with its clauses, and adds its arguments and then its FILTER to a list. */
  static WindowedFunction read(SqlCall written, List<SqlNode> operands) {
    SqlCall call = written;
    SqlNode filter = null;
    boolean ignoresNulls = false;
    while (SyntaxTrees.modifiesFunction(call)) {
      switch (call.getKind()) {
        case FILTER -> filter = call.operand(1);
        case IGNORE_NULLS, RESPECT_NULLS -> ignoresNulls = call.getKind() == SqlKind.IGNORE_NULLS;
        default -> throw fault(call, "cannot be used with OVER");
      }
      call = call.operand(0);
    }
    WindowedFunction function = of(call, ignoresNulls, filter != null, operands);
    if (filter != null) {
      operands.add(filter);
    }
    return function;
  }

  /** Returns another function with the same clauses, and adds its arguments to a list. */
  WindowedFunction with(SqlCall other, List<SqlNode> operands) {
    return of(other, ignoresNulls, filtered, operands);
  }

  private static WindowedFunction of(
      SqlCall call, boolean ignoresNulls, boolean filtered, List<SqlNode> operands) {
    List<SqlNode> arguments = call.getOperandList();
    if (arguments.stream().anyMatch(SqlNodeList.class::isInstance)) {
      throw fault(call, "with OVER takes its order from the window; move its ORDER BY there");
    }
    boolean star =
        call.getOperator().getName().equalsIgnoreCase("COUNT")
            && arguments.stream().allMatch(WindowedFunction::isStar);
    operands.addAll(star ? List.of() : arguments);
    SqlLiteral quantifier = call.getFunctionQuantifier();
    return new WindowedFunction(
        call.getOperator(),
        star ? 0 : arguments.size(),
        star,
        quantifier != null && quantifier.getValue() == SqlSelectKeyword.DISTINCT,
        ignoresNulls,
        filtered);
  }

  private static boolean isStar(SqlNode argument) {
    return argument instanceof SqlIdentifier name && name.isStar() && name.names.size() == 1;
  }

  int operands() {
    return arguments + (filtered ? 1 : 0);
  }

  /** Returns the arguments with which an aggregate skips the rows that fail a condition. */
  static List<RexNode> onlyIf(RexBuilder builder, RexNode condition, RexCall aggregate) {
    List<RexNode> arguments = new ArrayList<>(aggregate.getOperands());
    if (arguments.isEmpty()) {
      arguments.add(builder.makeLiteral(true));
    }
    String name = aggregate.getOperator().getName();
    int decisive = name.startsWith("ARG_M") || name.endsWith("ST_BY") ? 1 : 0;
    RexNode value = arguments.get(decisive);
    RelDataType type = builder.getTypeFactory().createTypeWithNullability(value.getType(), true);
    arguments.set(
        decisive,
        builder.makeCall(
            type,
            SqlStdOperatorTable.CASE,
            List.of(condition, value, builder.makeNullLiteral(type))));
    return arguments;
  }

  /** Returns whether a row of NULLs is not the same to a function as no row. */
  private static boolean keepsNulls(SqlAggFunction function) {
    AggregateDefinition ours = FunctionCatalog.aggregateOf(function);
    return (ours == null && !function.getName().startsWith("ARG_M"))
        || ours == SeriesDefinitions.FIRST_IN_ORDER
        || ours == SeriesDefinitions.LAST_IN_ORDER
        || ours == SeriesDefinitions.FIRST_ROW
        || ours == SeriesDefinitions.LAST_ROW;
  }

  /** Returns a new call on the first operands of a call of an {@link OverMarker}. */
  SqlCall call(SqlCall over) {
    SqlParserPos position = over.getParserPosition();
    return operator.createCall(
        distinct ? SqlSelectKeyword.DISTINCT.symbol(position) : null,
        position,
        star ? List.of(SqlIdentifier.star(position)) : over.getOperandList().subList(0, arguments));
  }

  /** Returns the same with its overload chosen and its type known to the validator. */
  SqlCall resolve(SqlCall over, SqlValidator validator, SqlValidatorScope scope) {
    SqlCall call = call(over);
    validator.deriveType(scope, call);
    if (!(call.getOperator() instanceof SqlAggFunction aggregate)) {
      throw fault(call, "takes no OVER, as it is no aggregate or window function");
    }
    if (filtered && keepsNulls(aggregate)) {
      throw fault(call, "takes no FILTER before OVER; filter in a subquery");
    }
    if (filtered && !SqlTypeUtil.isBoolean(validator.deriveType(scope, over.operand(arguments)))) {
      throw fault(call, "needs a condition in its FILTER");
    }
    if (distinct && !aggregate.isQuantifierAllowed()) {
      throw fault(call, "takes no DISTINCT");
    }
    if (ignoresNulls && !aggregate.allowsNullTreatment()) {
      throw fault(call, "takes no IGNORE NULLS");
    }
    return call;
  }

  private static StatementException fault(SqlCall call, String cause) {
    AggregateDefinition ours = FunctionCatalog.aggregateOf(call.getOperator());
    String name = ours == null ? call.getOperator().getName() : ours.toString();
    return new StatementException(
        call.getParserPosition(), name.toUpperCase(Locale.ROOT) + " " + cause);
  }

  @Override
  public String toString() {
    return operator.getName()
        + (distinct ? " DISTINCT " : " ")
        + arguments
        + (ignoresNulls ? " IGNORE NULLS" : "")
        + (filtered ? " FILTER" : "");
  }
}
