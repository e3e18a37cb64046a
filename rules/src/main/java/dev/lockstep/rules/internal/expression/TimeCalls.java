package dev.lockstep.rules.internal.expression;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.Constant;
import dev.lockstep.engine.internal.expression.NumberFunctions;
import dev.lockstep.engine.internal.expression.TimeField;
import dev.lockstep.engine.internal.expression.TimeFunctions;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.rel.internal.function.ScalarFunctions;
import dev.lockstep.rel.internal.type.Literals;
import dev.lockstep.rel.internal.type.Types;
import java.time.ZoneId;
import java.util.List;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Translates the calls that compute with times. */
final class TimeCalls {
  private final ExpressionTranslator translator;
  private final ZoneId zone;

  TimeCalls(ExpressionTranslator translator) {
    this.translator = translator;
    this.zone = translator.zone();
  }

  /** Returns null for any other call. */
  @Nullable Expression translate(RexCall call) {
    SqlOperator operator = call.getOperator();
    List<RexNode> operands = call.getOperands();
    Type type = Types.of(call.getType());
    Truncation truncation = Truncation.of(call, zone);
    if (truncation != null) {
      return TimeFunctions.floor(translator.translate(truncation.operand()), truncation.grid());
    }
    if (operator.equals(ScalarFunctions.DATE_BIN)) {
      return TimeFunctions.floor(
          operand(call, 0), Literals.span((RexLiteral) operands.get(1)), operand(call, 2), zone);
    }
    if (operator.equals(SqlLibraryOperators.AGE)) {
      return TimeFunctions.age(operand(call, 0), operand(call, 1), zone);
    }
    if (operator.equals(ScalarFunctions.NOW)) {
      return Constant.now(type);
    }
    if (operator.equals(ScalarFunctions.UNITS_BETWEEN)) {
      return TimeFunctions.spansBetween(
          span(requireNonNull(unit(operands.get(0)))), operand(call, 1), operand(call, 2), zone);
    }
    if (operator.equals(ScalarFunctions.WEEK_IN_MODE)) {
      return TimeFunctions.week(operand(call, 0), operand(call, 1));
    }
    if (operator.equals(ScalarFunctions.TO_CHAR)) {
      return TimeFunctions.format(
          operand(call, 0), operand(call, 1), Truncation.zoneOf(call, zone));
    }
    if (operator.equals(ScalarFunctions.TO_TIMESTAMP)) {
      return TimeFunctions.parse(type, operand(call, 0), operand(call, 1), zone);
    }
    return switch (call.getKind()) {
      case EXTRACT -> {
        TimeUnit unit = unit(operands.get(0));
        yield unit == null ? null : TimeField.valueOf(unit.name()).of(operand(call, 1), zone);
      }
      case FLOOR ->
          type.kind() == Type.Kind.TIMESTAMP && unit(operands.get(1)) == TimeUnit.HOUR
              ? TimeFunctions.floorToLocalHour(operand(call, 0), zone)
              : null;
      case PLUS, MINUS, CHECKED_PLUS, CHECKED_MINUS ->
          operands.size() == 2 ? arithmetic(call, type) : null;
      default -> null;
    };
  }

  private Expression operand(RexCall call, int index) {
    return translator.translate(call.getOperands().get(index));
  }

  private @Nullable Expression arithmetic(RexCall call, Type type) {
    RexNode left = call.getOperands().get(0);
    RexNode right = call.getOperands().get(1);
    if (isOnCalendar(left) && isOnCalendar(right)) {
      Expression start = translator.translate(right);
      Expression end = translator.translate(left);
      Type timestamp =
          Type.timestamp(Math.max(3, Math.max(start.type().precision(), end.type().precision())));
      return type.kind() == Type.Kind.MONTHS
          ? TimeFunctions.spansBetween(
              Span.months(1),
              translator.translate(right, timestamp),
              translator.translate(left, timestamp),
              zone)
          : TimeFunctions.difference(type, end, start, zone);
    }
    if (!SqlTypeUtil.isDatetime(call.getType())) {
      return null;
    }
    RexNode interval = SqlTypeUtil.isInterval(left.getType()) ? left : right;
    Expression amount = translator.translate(interval);
    boolean subtracts = call.isA(SqlKind.MINUS) || call.isA(SqlKind.CHECKED_MINUS);
    return TimeFunctions.shift(
        type,
        translator.translate(SqlTypeUtil.isInterval(left.getType()) ? right : left),
        subtracts ? NumberFunctions.negate(amount) : amount,
        interval.getType().getSqlTypeName() == SqlTypeName.INTERVAL_DAY,
        zone);
  }

  private static boolean isOnCalendar(RexNode node) {
    Type.Kind kind = Types.of(node.getType()).kind();
    return kind == Type.Kind.TIMESTAMP || kind == Type.Kind.DATE;
  }

  private static @Nullable TimeUnit unit(RexNode flag) {
    return flag instanceof RexLiteral literal && literal.getValue() instanceof TimeUnitRange range
        ? range.startUnit
        : null;
  }

  private static Span span(TimeUnit unit) {
    if (unit.yearMonth) {
      return Span.months(unit.multiplier.longValueExact());
    }
    return switch (unit) {
      case DAY -> Span.days(1);
      case WEEK -> Span.days(7);
      default -> Span.nanos(unit.multiplier.movePointRight(6).longValueExact());
    };
  }
}
