package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.function.InListOperator;
import dev.lockstep.dialect.internal.function.PeriodSpellings;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.scope.FromTable;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.fun.SqlBetweenOperator;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Finds the earliest and the latest time that a query's WHERE admits, as constant expressions. */
final class TimeBounds {
  private final SeriesQuery query;
  private final FromColumn time;
  private final boolean lower;
  private final boolean inSubquery;

  /** The first and the last time that are admitted; null for an open end. */
  record Range(@Nullable SqlNode first, @Nullable SqlNode last) {}

  private TimeBounds(SeriesQuery query, FromColumn time, boolean lower, boolean inSubquery) {
    this.inSubquery = inSubquery;
    this.query = query;
    this.time = time;
    this.lower = lower;
  }

  /** Returns the first time that is admitted, or null if there is no such bound. */
  static @Nullable SqlNode first(SeriesQuery query, FromColumn time) {
    return new TimeBounds(query, time, true, false).of(query.select().getWhere());
  }

  /** Returns the last time that is admitted, or null if there is no such bound. */
  static @Nullable SqlNode last(SeriesQuery query, FromColumn time) {
    return new TimeBounds(query, time, false, false).of(query.select().getWhere());
  }

  /**
   * Returns the bounds of the query or else of the nearest subquery from which it takes its time
   * column unchanged; null if none has a bound.
   */
  static @Nullable Range orOfSubquery(SeriesQuery query, FromColumn time) {
    SqlSelect select = query.select();
    FromColumn column = time;
    FromTable table = query.from().table(time.table());
    SqlValidatorNamespace source = table == null ? null : table.namespace();
    for (boolean nested = false; ; nested = true) {
      Range range =
          new Range(
              new TimeBounds(query, column, true, nested).of(select.getWhere()),
              new TimeBounds(query, column, false, nested).of(select.getWhere()));
      if (range.first() != null || range.last() != null) {
        return range;
      }
      SqlNode rows = source == null ? null : source.resolve().getNode();
      RelDataTypeField field =
          source == null ? null : source.getRowType().getField(column.name(), false, false);
      if (field == null
          || !((rows instanceof SqlWithItem item ? item.query : rows) instanceof SqlSelect inner)
          || !(SqlUtil.stripAs(inner.getSelectList().get(field.getIndex()))
              instanceof SqlIdentifier name)
          || name.names.size() != 2) {
        return null;
      }
      select = inner;
      column =
          new FromColumn(name.names.get(0), name.names.get(1), time.type(), false, false, false);
      source = query.validator().getWhereScope(inner).fullyQualify(name).namespace;
    }
  }

  private @Nullable SqlNode of(@Nullable SqlNode condition) {
    if (!(condition instanceof SqlCall call)) {
      return null;
    }
    List<SqlNode> operands = call.getOperandList();
    return switch (call.getKind()) {
      case AND, OR -> {
        List<@Nullable SqlNode> bounds = new ArrayList<>();
        collect(call, call.getKind(), bounds);
        yield combine(bounds, call.getKind() == SqlKind.AND);
      }
      case EQUALS, LESS_THAN, LESS_THAN_OR_EQUAL, GREATER_THAN, GREATER_THAN_OR_EQUAL ->
          eitherWay(call.getKind(), operands);
      case NOT ->
          operands.get(0) instanceof SqlCall negated && negated.isA(SqlKind.BINARY_COMPARISON)
              ? eitherWay(negated.getKind().negateNullSafe(), negated.getOperandList())
              : null;
      case BETWEEN -> {
        SqlBetweenOperator between = (SqlBetweenOperator) call.getOperator();
        yield between.isNegated() || between.flag == SqlBetweenOperator.Flag.SYMMETRIC
            ? null
            : compared(operands.get(0), SqlKind.EQUALS, operands.get(lower ? 1 : 2));
      }
      default -> call.getOperator() == InListOperator.INSTANCE ? listed(operands) : period(call);
    };
  }

  private @Nullable SqlNode eitherWay(SqlKind kind, List<SqlNode> operands) {
    return time.isNamedBy(operands.get(0))
        ? compared(operands.get(0), kind, operands.get(1))
        : compared(operands.get(1), kind.reverse(), operands.get(0));
  }

  private @Nullable SqlNode period(SqlCall test) {
    return PeriodSpellings.isTest(test)
        ? compared(
            test.operand(0),
            SqlKind.EQUALS,
            PeriodSpellings.bound(test, !lower, SeriesQuery.digits(time.type())))
        : null;
  }

  private @Nullable SqlNode listed(List<SqlNode> operands) {
    List<@Nullable SqlNode> bounds = new ArrayList<>();
    Util.skip(operands)
        .forEach(value -> bounds.add(compared(operands.get(0), SqlKind.EQUALS, value)));
    return combine(bounds, false);
  }

  private void collect(SqlNode condition, SqlKind connective, List<@Nullable SqlNode> bounds) {
    if (condition.getKind() == connective) {
      ((SqlCall) condition).getOperandList().forEach(part -> collect(part, connective, bounds));
    } else {
      bounds.add(of(condition));
    }
  }

  /** Returns the tightest of bounds that all hold, or the loosest of alternatives. */
  private @Nullable SqlNode combine(List<@Nullable SqlNode> bounds, boolean allHold) {
    List<SqlNode> known = bounds.stream().filter(Objects::nonNull).toList();
    if (known.isEmpty() || (!allHold && known.size() < bounds.size())) {
      return null;
    }
    SqlOperator extreme =
        lower == allHold ? SqlLibraryOperators.GREATEST : SqlLibraryOperators.LEAST;
    return known.size() == 1
        ? known.get(0)
        : extreme.createCall(known.get(0).getParserPosition(), known);
  }

  private @Nullable SqlNode compared(SqlNode column, SqlKind kind, SqlNode value) {
    SqlKind strict = lower ? SqlKind.GREATER_THAN : SqlKind.LESS_THAN;
    SqlKind inclusive = lower ? SqlKind.GREATER_THAN_OR_EQUAL : SqlKind.LESS_THAN_OR_EQUAL;
    if (!time.isNamedBy(column)
        || (kind != strict && kind != inclusive && kind != SqlKind.EQUALS)
        || readsColumns(value)
        || query.validator().hasAggregate(value)
        || SqlUtil.containsCall(value, call -> call.isA(SqlKind.QUERY))) {
      return null;
    }
    // The cast gives the tick at or before the value, which may have more digits than the column.
    boolean mayLoseDigits =
        !(value instanceof SqlDynamicParam || value instanceof SqlNumericLiteral);
    SqlNode ifExact = moved(value, kind != strict ? 0 : lower ? 1 : -1);
    if (!mayLoseDigits || lower == (kind == strict)) {
      return ifExact;
    }
    SqlParserPos position = value.getParserPosition();
    SqlNode inexact =
        SqlStdOperatorTable.LESS_THAN.createCall(
            position, moved(value, 0), SyntaxTrees.copyCalls(value));
    return new SqlCase(
        position,
        null,
        SqlNodeList.of(inexact),
        SqlNodeList.of(moved(value, lower ? 1 : 0)),
        ifExact);
  }

  /** In a subquery, which has been validated, every column has the name of its table. */
  private boolean readsColumns(SqlNode value) {
    return inSubquery
        ? SyntaxTrees.identifiers(value).stream().anyMatch(name -> !name.isSimple())
        : query.readsColumns(value);
  }

  private SqlNode moved(SqlNode value, int ticks) {
    SqlParserPos position = value.getParserPosition();
    SqlNode cast = ClauseConstants.asTime(value, time.type());
    return ticks == 0
        ? cast
        : (ticks > 0 ? SqlStdOperatorTable.PLUS : SqlStdOperatorTable.MINUS)
            .createCall(
                position, cast, ClauseConstants.nanos(ClauseConstants.tick(time.type()), position));
  }
}
