package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.latest.SelectedValues;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.BoundAggregate;
import dev.lockstep.rel.internal.function.FunctionDescription;
import dev.lockstep.rel.internal.function.PostgresDefinitions;
import dev.lockstep.rel.internal.function.StatisticDefinitions;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;

/** Replaces the other ways to write an aggregate with the one that has its definition. */
final class AggregateSpellings {
  private static final FunctionDescription COUNT_DISTINCT =
      FunctionDescription.of(
          FunctionDescription.Kind.AGGREGATE, "COUNT_DISTINCT(x)", "`COUNT(DISTINCT x)`.");

  private static final FunctionDescription JOIN_DISTINCT =
      FunctionDescription.of(
          FunctionDescription.Kind.AGGREGATE,
          "STRING_DISTINCT_AGG(text, separator)",
          "`LISTAGG(DISTINCT text, separator)`.");

  private static final FunctionDescription STD =
      FunctionDescription.of(FunctionDescription.Kind.AGGREGATE, "STD(x)", "`STDDEV_POP`.");

  private static final FunctionDescription TIMESTAMP_SEQUENCE =
      FunctionDescription.of(
          FunctionDescription.Kind.SCALAR,
          "TIMESTAMP_SEQUENCE(start, step)",
          "The start, moved after each row by that row's step, in ticks.");

  static final List<FunctionDescription> DESCRIPTIONS =
      List.of(
          TIMESTAMP_SEQUENCE,
          SelectedValues.DESCRIPTION,
          COUNT_DISTINCT,
          JOIN_DISTINCT,
          STD,
          FunctionDescription.of(
              FunctionDescription.Kind.AGGREGATE,
              "PERCENTILE_CONT(fraction)",
              "With `WITHIN GROUP (ORDER BY x)` after it, `QUANTILE_CONT(x, fraction)`."),
          FunctionDescription.of(
              FunctionDescription.Kind.AGGREGATE,
              "PERCENTILE_DISC(fraction)",
              "The same for `QUANTILE_DISC`."));

  private AggregateSpellings() {}

  /** Returns a call as it is, or what it spells. */
  static SqlCall rewrite(SqlCall call, Language language) {
    SqlOperator operator = call.getOperator();
    if (calls(call, COUNT_DISTINCT) || calls(call, JOIN_DISTINCT)) {
      return (calls(call, COUNT_DISTINCT) ? SqlStdOperatorTable.COUNT : SqlStdOperatorTable.LISTAGG)
          .createCall(
              SqlSelectKeyword.DISTINCT.symbol(call.getParserPosition()),
              call.getParserPosition(),
              call.getOperandList());
    }
    if (calls(call, TIMESTAMP_SEQUENCE)) {
      return sequence(call);
    }
    if (call.getKind() == SqlKind.SUM
        && call.operandCount() == 1
        && language.has(Switch.NUMBERS_ROUND_AS_IN_JAVA)
        && !(call.operand(0) instanceof SqlIdentifier name && name.isStar())) {
      call.setOperand(0, approximateKey(call.operand(0)));
    }
    if (call.isA(Set.of(SqlKind.ARG_MIN, SqlKind.ARG_MAX))
        && language.has(Switch.FIRST_AND_LAST_KEEP_NULLS)) {
      return renamed(
          call,
          (call.getKind() == SqlKind.ARG_MIN
                  ? PostgresDefinitions.ARG_MIN_NULL
                  : PostgresDefinitions.ARG_MAX_NULL)
              .unbound());
    }
    if (call.getKind() == SqlKind.GROUP_CONCAT
        && call.operandCount() > 1
        && language.has(Switch.FUNCTIONS_FOLLOW_MYSQL)
        && !(Util.last(call.getOperandList()) instanceof SqlNodeList)
        && Util.last(call.getOperandList()).getKind() != SqlKind.SEPARATOR) {
      SqlNode row =
          Objects.requireNonNull(FunctionTable.ours("CONCAT"))
              .createCall(call.getParserPosition(), Util.skipLast(call.getOperandList()));
      return SqlStdOperatorTable.LISTAGG.createCall(
          call.getFunctionQuantifier(),
          call.getParserPosition(),
          row,
          Util.last(call.getOperandList()));
    }
    if (BoundAggregate.functionOf(operator) == StatisticDefinitions.APPROX_QUANTILE
        && call.operandCount() == 3
        && (language.has(Switch.FUNCTIONS_FOLLOW_IOTDB) || !isFraction(call.operand(1)))
        && isFraction(call.operand(2))) {
      return renamed(call, StatisticDefinitions.WEIGHTED_QUANTILE.unbound());
    }
    if (operator.isName("SPREAD", false)
        && call.operandCount() == 2
        && !language.has(Switch.FUNCTIONS_FOLLOW_MYSQL)
        && !CallRules.isUsersOwn(operator)) {
      // QuestDB's is no aggregate, but the ask less the bid. To TDengine this call is a mistake.
      return SqlStdOperatorTable.MINUS.createCall(
          call.getParserPosition(), approximateKey(call.operand(1)), call.operand(0));
    }
    if (calls(call, STD)) {
      return renamed(call, SqlStdOperatorTable.STDDEV_POP);
    }
    if (call.getKind() == SqlKind.AVG && call.operandCount() > 2) {
      return renamed(call, StatisticDefinitions.EMA.unbound());
    }
    if (language.has(Switch.STDDEV_OF_POPULATION) && operator.equals(SqlStdOperatorTable.STDDEV)) {
      return renamed(call, SqlStdOperatorTable.STDDEV_POP);
    }
    if (language.has(Switch.STDDEV_OF_POPULATION)
        && operator.equals(SqlStdOperatorTable.VARIANCE)) {
      return renamed(call, SqlStdOperatorTable.VAR_POP);
    }
    return call.getKind() == SqlKind.WITHIN_GROUP ? withinGroup(call) : SelectedValues.single(call);
  }

  /** Returns the start plus the sum of the steps of the rows before. */
  private static SqlCall sequence(SqlCall call) {
    SqlParserPos position = call.getParserPosition();
    if (call.operandCount() != 2) {
      throw new StatementException(
          position,
          "Wrong number of arguments; write "
              + TIMESTAMP_SEQUENCE.usage(TIMESTAMP_SEQUENCE.name()));
    }
    SqlWindow before =
        SqlWindow.create(
            null,
            null,
            new SqlNodeList(position),
            new SqlNodeList(position),
            SqlLiteral.createBoolean(true, position),
            SqlWindow.createUnboundedPreceding(position),
            SqlWindow.createPreceding(SqlLiteral.createExactNumeric("1", position), position),
            null,
            SqlWindow.createExcludeNoOthers(position),
            position);
    SqlNode steps =
        SqlStdOperatorTable.OVER.createCall(
            position,
            SqlStdOperatorTable.SUM.createCall(position, call.<SqlNode>operand(1)),
            before);
    return SqlStdOperatorTable.PLUS.createCall(
        position,
        Objects.requireNonNull(FunctionTable.ours("TIMESTAMP"))
            .createCall(position, call.<SqlNode>operand(0)),
        Objects.requireNonNull(FunctionTable.ours("COALESCE"))
            .createCall(position, steps, SqlLiteral.createExactNumeric("0", position)));
  }

  private static boolean calls(SqlCall call, FunctionDescription spelling) {
    return call.getOperator() instanceof SqlUnresolvedFunction function
        && function.getNameAsId().isSimple()
        && function.isName(spelling.name(), false);
  }

  private static SqlCall renamed(SqlCall call, SqlOperator operator) {
    return operator.createCall(
        call.getFunctionQuantifier(), call.getParserPosition(), call.getOperandList());
  }

  /** A percentile by a literal fraction of one ascending key is a quantile, which needs no sort. */
  private static SqlCall withinGroup(SqlCall call) {
    SqlCall function = call.operand(0);
    SqlNodeList keys = call.operand(1);
    boolean continuous = function.getKind() == SqlKind.PERCENTILE_CONT;
    if (!continuous && function.getKind() != SqlKind.PERCENTILE_DISC) {
      return call;
    }
    if (function.operandCount() == 1
        && function.getFunctionQuantifier() == null
        && keys.size() == 1
        && !isDirection(keys.get(0))
        && (isFraction(function.operand(0))
            || function.operand(0).getKind() == SqlKind.ARRAY_VALUE_CONSTRUCTOR)) {
      return (continuous ? StatisticDefinitions.QUANTILE_CONT : StatisticDefinitions.QUANTILE_DISC)
          .unbound()
          .createCall(function.getParserPosition(), keys.get(0), function.operand(0));
    }
    if (continuous) {
      keys.replaceAll(AggregateSpellings::approximateKey);
    }
    return call;
  }

  private static boolean isFraction(SqlNode node) {
    return node instanceof SqlNumericLiteral number
        && number.getValueAs(Double.class) >= 0
        && number.getValueAs(Double.class) <= 1;
  }

  private static boolean isDirection(SqlNode key) {
    return key.isA(Set.of(SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST));
  }

  /** PERCENTILE_CONT has the type of its sort key, so an exact one would lose what lies between. */
  private static SqlNode approximateKey(SqlNode key) {
    if (key instanceof SqlCall direction && isDirection(key)) {
      direction.setOperand(0, approximateKey(direction.operand(0)));
      return direction;
    }
    return Objects.requireNonNull(FunctionTable.ours(CommonFunctions.APPROXIMATE))
        .createCall(key.getParserPosition(), key);
  }
}
