package dev.lockstep.dialect.internal.function;

import static java.util.Objects.requireNonNull;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.DATETIME_PLUS;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.DIVIDE;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MINUS;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MINUS_DATE;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MOD;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.MULTIPLY;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.PLUS;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.parser.IntervalText;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.internal.function.NumberDefinitions;
import dev.lockstep.rel.internal.function.TimeDefinitions;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import dev.lockstep.rel.internal.type.Types;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/**
 * The operators {@code + - * / %} on numbers, times and durations. Where a call is Calcite's, so is
 * the type that its operands imply, since a plan read from JSON derives it anew.
 */
final class ArithmeticOperators {
  private ArithmeticOperators() {}

  static void register(CallRules rules) {
    rules.operator("+", call -> call.size() == 2 ? binary(call, PLUS) : null);
    rules.operator("-", call -> call.size() == 1 ? negate(call) : binary(call, MINUS));
    rules.operator("*", call -> binary(call, MULTIPLY));
    rules.operator("/", call -> binary(call, DIVIDE));
    rules.operator("%", call -> binary(call, MOD));
    rules.operator("INTERVAL", ArithmeticOperators::interval);
    rules.refine(MOD, call -> binary(call, MOD));
    rules.spelling(
        "DIVIDE(dividend, divisor)",
        "`/`, but of two integers an integer, in every dialect.",
        ArithmeticOperators::divideWhole);
  }

  /** {@code //} is {@code /}, but divides integers as integers in every dialect. */
  private static @Nullable RexNode divideWhole(FunctionCall call) {
    RexNode quotient = binary(call, DIVIDE);
    boolean whole =
        call.category(0) == TypeCategory.INTEGER && call.category(1) == TypeCategory.INTEGER;
    return whole
            && quotient instanceof RexCall division
            && TermBuilder.category(division) == TypeCategory.FLOAT
        ? call.apply(
            call.nullable(call.type(SqlTypeName.BIGINT)),
            NumberDefinitions.QUOTIENT,
            division.getOperands().stream().map(ArithmeticOperators::unwidened).toList())
        : quotient;
  }

  /** {@code INTERVAL x SECOND}, where x is an expression. */
  private static @Nullable RexNode interval(FunctionCall call) {
    return call.size() == 2
            && call.written(1) instanceof SqlIntervalQualifier unit
            && call.category(0).isNumber()
            && call.category(0) != TypeCategory.INTEGER
            && !unit.isYearMonth()
        ? times(call, call.interval(1, unit.getStartUnit()), call.operand(0))
        : null;
  }

  private static @Nullable RexNode negate(FunctionCall call) {
    if (call.category(0) == TypeCategory.OTHER) {
      return null;
    }
    RexNode term = call.category(0).isInterval() ? call.operand(0) : call.number(0);
    BigDecimal value = TermBuilder.numberOf(term);
    if (value != null && call.category(0).isInterval()) {
      return call.builder()
          .makeIntervalLiteral(
              value.negate(), requireNonNull(term.getType().getIntervalQualifier()));
    }
    if (call.has(Switch.LOOSE_TYPES) && TermBuilder.category(term) == TypeCategory.INTEGER) {
      term = call.cast(term, SqlTypeName.DOUBLE);
    }
    term = promoted(call, term);
    return call.apply(term.getType(), SqlStdOperatorTable.UNARY_MINUS, term);
  }

  /** Returns a TINYINT or SMALLINT as an INTEGER, in which its negation fits. */
  static RexNode promoted(TermBuilder terms, RexNode term) {
    return TermBuilder.category(term) == TypeCategory.INTEGER
        ? terms.cast(
            term,
            CastOperators.widestNumber(terms, term.getType(), terms.type(SqlTypeName.INTEGER)))
        : term;
  }

  private static @Nullable RexNode binary(FunctionCall call, SqlOperator operator) {
    if (call.size() != 2
        || call.category(0) == TypeCategory.OTHER
        || call.category(1) == TypeCategory.OTHER) {
      return null;
    }
    RexNode left = operand(call, operator, 0);
    RexNode right = operand(call, operator, 1);
    if (call.category(0).isOnCalendar() && (operator.equals(PLUS) || operator.equals(MINUS))) {
      right = Objects.requireNonNullElse(intervalAsText(call), right);
    }
    RexNode result = onTime(call, operator, left, right);
    if (result == null && (operator.equals(PLUS) || operator.equals(MULTIPLY))) {
      result = onTime(call, operator, right, left);
    }
    if (result == null) {
      result = onNumbers(call, operator, left, right);
    }
    if (result == null) {
      throw call.error(
          "Cannot apply %s to %s and %s"
              .formatted(
                  call.name(),
                  CastOperators.describe(left.getType()),
                  CastOperators.describe(right.getType())));
    }
    return result;
  }

  /**
   * Returns a second operand such as {@code '1 day'}, which has a unit and is no time; else null.
   */
  private static @Nullable RexNode intervalAsText(FunctionCall call) {
    String text = call.writtenText(1);
    IntervalText interval =
        text == null
                || text.chars().noneMatch(Character::isLetter)
                || Timestamps.tryParse(text, call.language().zone()) != null
            ? null
            : IntervalText.parse(text);
    return interval == null
        ? null
        : interval.toLiteral(call.written(1).getParserPosition()).toRex(call.builder());
  }

  /** Returns an operand; a parameter gets the type that makes sense beside the other operand. */
  private static RexNode operand(FunctionCall call, SqlOperator operator, int index) {
    if (!(call.written(index) instanceof SqlDynamicParam)
        || call.category(index) != TypeCategory.UNTYPED) {
      return call.operand(index);
    }
    RexNode other = call.operand(1 - index);
    TypeCategory category = TermBuilder.category(other);
    if (category.isOnCalendar()) {
      throw call.error(
          "A parameter beside a time could be a time or a duration; write ? * 1s or CAST(? AS TIMESTAMP)");
    }
    if (category.isInterval()) {
      boolean moved = operator.equals(PLUS) || operator.equals(MINUS);
      return call.operand(index, call.type(moved ? SqlTypeName.TIMESTAMP : SqlTypeName.BIGINT));
    }
    return call.operand(
        index, category.isNumber() ? other.getType() : call.type(SqlTypeName.DOUBLE));
  }

  private static @Nullable RexNode onTime(
      FunctionCall call, SqlOperator operator, RexNode left, RexNode right) {
    TypeCategory first = TermBuilder.category(left);
    TypeCategory second = TermBuilder.category(right);
    if (first.isInterval()) {
      return onInterval(call, operator, left, right);
    }
    if (!operator.equals(PLUS) && !operator.equals(MINUS)) {
      boolean countsTicks =
          first == TypeCategory.TIMESTAMP
              && second.isNumber()
              && call.has(Switch.NUMBERS_ARE_COLUMN_TICKS);
      return countsTicks
          ? onNumbers(call, operator, call.cast(left, SqlTypeName.BIGINT), right)
          : null;
    }
    if (operator.equals(PLUS) && first == TypeCategory.DATE && second == TypeCategory.TIME) {
      return ZoneSpellings.atTime(call, left, right);
    }
    boolean readsAsTime =
        first == TypeCategory.TEXT || first == TypeCategory.UNTYPED || first.isNumber();
    if (second.isInterval() && readsAsTime) {
      int index = call.category(0).isInterval() ? 1 : 0;
      return shift(call, operator, call.timestamp(index), right);
    }
    if (second.isInterval()) {
      return first.isOnCalendar() || (first == TypeCategory.TIME && second == TypeCategory.DURATION)
          ? shift(call, operator, left, right)
          : null;
    }
    if (operator.equals(MINUS) && first == TypeCategory.DATE && second == TypeCategory.DATE) {
      RexNode unit = call.builder().makeFlag(TimeUnitRange.DAY);
      return call.apply(
          call.type(SqlTypeName.BIGINT),
          TimeDefinitions.UNITS_BETWEEN,
          unit,
          call.timestamp(1),
          call.timestamp(0));
    }
    boolean firstIsTime = first.isOnCalendar() || first == TypeCategory.TEXT;
    boolean secondIsTime = second.isOnCalendar() || second == TypeCategory.TEXT;
    if (operator.equals(MINUS)
        && firstIsTime
        && secondIsTime
        && (first.isOnCalendar() || second.isOnCalendar())) {
      return difference(call, call.timestamp(0), call.timestamp(1));
    }
    if (operator.equals(MINUS) && first == TypeCategory.TIME && second == TypeCategory.TIME) {
      return call.apply(call.durationType(9), MINUS, left, right);
    }
    if (first.isOnCalendar() && second == TypeCategory.UNTYPED) {
      return call.nullOf(left.getType());
    }
    if (first == TypeCategory.DATE && second == TypeCategory.INTEGER) {
      return shift(call, operator, left, times(call, call.interval(1, TimeUnit.DAY), right));
    }
    return first == TypeCategory.TIMESTAMP && second.isNumber()
        ? shiftByTicks(call, operator, left, right)
        : null;
  }

  /**
   * Moves a timestamp, date or time of day by an interval, gaining digits if the interval has more.
   */
  static RexNode shift(TermBuilder terms, SqlOperator operator, RexNode time, RexNode interval) {
    RexNode base = time;
    boolean wholeDays =
        TermBuilder.category(interval) == TypeCategory.MONTHS
            || interval.getType().getSqlTypeName() == SqlTypeName.INTERVAL_DAY;
    if (TermBuilder.category(time) == TypeCategory.DATE && !wholeDays) {
      base = terms.cast(time, SqlTypeName.TIMESTAMP);
    }
    RelDataType type = base.getType();
    if (TermBuilder.category(base) == TypeCategory.TIMESTAMP
        && digitsOf(interval) > TermBuilder.digits(base)) {
      type = terms.timestampType(digitsOf(interval));
    }
    return moved(terms, type, operator, base, interval);
  }

  /** A sum that gains digits is written as a difference, whose type Calcite's JSON keeps. */
  private static RexNode moved(
      TermBuilder terms, RelDataType type, SqlOperator operator, RexNode time, RexNode interval) {
    if (!operator.equals(PLUS)) {
      return terms.apply(type, MINUS_DATE, time, interval);
    }
    return Types.of(type).equals(Types.of(time.getType()))
        ? terms.apply(type, DATETIME_PLUS, time, interval)
        : terms.apply(type, MINUS_DATE, time, times(terms, interval, terms.integer(-1)));
  }

  private static int digitsOf(RexNode interval) {
    return LockstepTypeFactory.storedDigits(
        requireNonNull(interval.getType().getIntervalQualifier())
            .getFractionalSecondPrecisionPreservingDefault());
  }

  private static RexNode shiftByTicks(
      TermBuilder terms, SqlOperator operator, RexNode time, RexNode count) {
    int digits = terms.tickDigits(time);
    RelDataType type = terms.timestampType(Math.max(digits, TermBuilder.digits(time)));
    return moved(terms, type, operator, time, ticks(terms, count, digits));
  }

  /** Returns the duration of a number of ticks. */
  static RexNode ticks(TermBuilder terms, RexNode count, int digits) {
    BigDecimal value = TermBuilder.numberOf(count);
    return value != null && TermBuilder.category(count) == TypeCategory.INTEGER
        ? terms.ticks(value, digits)
        : times(
            terms,
            terms.ticks(BigDecimal.ONE, digits),
            terms.cast(exactly(terms, count), SqlTypeName.BIGINT));
  }

  /**
   * Returns a sum or product of integers as a BIGINT, even where the dialect makes it a DOUBLE,
   * which is too coarse to count nanoseconds since 1970. Any other term is returned as it is.
   */
  static RexNode exactly(TermBuilder terms, RexNode count) {
    if (count instanceof RexCall call
        && List.of(PLUS, MINUS, MULTIPLY).contains(call.getOperator())) {
      List<RexNode> operands =
          call.getOperands().stream().map(operand -> exactly(terms, unwidened(operand))).toList();
      if (operands.stream()
          .allMatch(operand -> TermBuilder.category(operand) == TypeCategory.INTEGER)) {
        return terms.apply(terms.type(SqlTypeName.BIGINT), call.getOperator(), operands);
      }
    }
    return count;
  }

  /** Returns the integer under a cast to DOUBLE, or any other term as it is. */
  private static RexNode unwidened(RexNode term) {
    return term instanceof RexCall cast
            && cast.isA(SqlKind.CAST)
            && cast.getType().getSqlTypeName() == SqlTypeName.DOUBLE
            && TermBuilder.category(cast.getOperands().get(0)) == TypeCategory.INTEGER
        ? cast.getOperands().get(0)
        : term;
  }

  /** Returns an interval multiplied by a number. */
  static RexNode times(TermBuilder terms, RexNode interval, RexNode factor) {
    BigDecimal length = TermBuilder.numberOf(interval);
    BigDecimal count = TermBuilder.numberOf(factor);
    if (length != null && count != null && TermBuilder.category(factor) == TypeCategory.INTEGER) {
      return terms
          .builder()
          .makeIntervalLiteral(
              length.multiply(count), requireNonNull(interval.getType().getIntervalQualifier()));
    }
    boolean whole = TermBuilder.category(factor) == TypeCategory.INTEGER;
    return whole
        ? terms.apply(interval.getType(), MULTIPLY, interval, factor)
        : partOf(terms, MULTIPLY, interval, factor);
  }

  /**
   * Returns an interval times or by a number. It is no whole number of days, and has at least the
   * digits of a plain TIMESTAMP, which it passes on to the time that it moves.
   */
  private static RexNode partOf(
      TermBuilder terms, SqlOperator operator, RexNode interval, RexNode number) {
    int written =
        TermBuilder.category(number) == TypeCategory.DECIMAL ? number.getType().getScale() : 0;
    int digits = Math.max(digitsOf(interval), Math.max(terms.language().timeDigits(), written));
    RelDataType type =
        TermBuilder.category(interval) == TypeCategory.MONTHS
            ? interval.getType()
            : terms.durationType(LockstepTypeFactory.storedDigits(digits));
    boolean inDays = interval.getType().getSqlTypeName() == SqlTypeName.INTERVAL_DAY;
    return terms.apply(type, operator, inDays ? terms.cast(interval, type) : interval, number);
  }

  private static RexNode difference(TermBuilder terms, RexNode end, RexNode start) {
    RelDataType type =
        terms.has(Switch.TIME_DIFFERENCE_IS_A_NUMBER)
            ? terms.type(SqlTypeName.BIGINT)
            : terms.durationType(Math.max(TermBuilder.digits(end), TermBuilder.digits(start)));
    return terms.apply(type, MINUS_DATE, end, start);
  }

  private static @Nullable RexNode onInterval(
      TermBuilder terms, SqlOperator operator, RexNode left, RexNode right) {
    TypeCategory second = TermBuilder.category(right);
    if (second == TypeCategory.UNTYPED) {
      return terms.nullOf(left.getType());
    }
    if (second.isNumber() && operator.equals(MULTIPLY)) {
      return times(terms, left, right);
    }
    if (second.isNumber() && operator.equals(DIVIDE)) {
      return partOf(terms, DIVIDE, left, right);
    }
    if (second != TermBuilder.category(left) || operator.equals(MULTIPLY)) {
      return null;
    }
    if (operator.equals(DIVIDE)) {
      return ratio(terms, left, right, TypeCategory.FLOAT);
    }
    boolean alike =
        second == TypeCategory.MONTHS
            || left.getType().getSqlTypeName() == right.getType().getSqlTypeName();
    RexNode finer = digitsOf(left) >= digitsOf(right) ? left : right;
    return terms.apply(
        alike ? finer.getType() : terms.durationType(digitsOf(finer)), operator, left, right);
  }

  /** Returns how many times an interval holds another: in whole times if an integer is wanted. */
  static RexNode ratio(TermBuilder terms, RexNode interval, RexNode unit, TypeCategory wanted) {
    SqlTypeName type = wanted == TypeCategory.INTEGER ? SqlTypeName.BIGINT : SqlTypeName.DOUBLE;
    return terms.apply(terms.type(type), NumberDefinitions.QUOTIENT, interval, unit);
  }

  private static @Nullable RexNode onNumbers(
      TermBuilder terms, SqlOperator operator, RexNode first, RexNode second) {
    RexNode left = asNumber(terms, first, second);
    RexNode right = asNumber(terms, second, first);
    if (left == null || right == null) {
      return null;
    }
    RelDataType type = resultType(terms, operator, left.getType(), right.getType());
    if ((operator.equals(DIVIDE) || operator.equals(MOD))
        && terms.has(Switch.DIVISION_BY_ZERO_IS_NULL)) {
      type = terms.nullable(type);
      BigDecimal divisor = TermBuilder.numberOf(right);
      if (divisor == null || divisor.signum() == 0) {
        right = ConditionalFunctions.nullIf(terms, right, terms.integer(0));
      }
    }
    if (operator.equals(DIVIDE) && dividesAsDoubles(terms, left, right)) {
      left =
          TermBuilder.category(left) == TypeCategory.DECIMAL
              ? terms.cast(left, SqlTypeName.DOUBLE)
              : left;
      right =
          TermBuilder.category(right) == TypeCategory.DECIMAL
              ? terms.cast(right, SqlTypeName.DOUBLE)
              : right;
    }
    boolean approximate = TypeCategory.of(type) == TypeCategory.FLOAT;
    if (approximate
        && !terms.has(Switch.LOOSE_TYPES)
        && TermBuilder.category(left) != TypeCategory.FLOAT
        && TermBuilder.category(right) != TypeCategory.FLOAT) {
      return terms.apply(type, NumberDefinitions.QUOTIENT, left, right);
    }
    SqlTypeName name = type.getSqlTypeName();
    if (approximate && operator.equals(MOD)) {
      // To Calcite, a remainder has the type of its divisor.
      right = terms.cast(right, name);
    } else if (name != SqlTypeName.DECIMAL
        && left.getType().getSqlTypeName() != name
        && right.getType().getSqlTypeName() != name) {
      left = terms.apply(terms.type(name), SqlStdOperatorTable.CAST, left);
    }
    return terms.apply(type, operator, left, right);
  }

  /**
   * Decimals are divided exactly and then rounded, so that 0.3 / 0.1 is 3. An integer by a literal
   * that a DOUBLE holds exactly, such as 100.0, needs no such care.
   */
  private static boolean dividesAsDoubles(TermBuilder terms, RexNode left, RexNode right) {
    BigDecimal divisor = TermBuilder.numberOf(right);
    return terms.has(Switch.LOOSE_TYPES)
        || (TermBuilder.category(left) == TypeCategory.INTEGER
            && divisor != null
            && divisor.signum() != 0
            && new BigDecimal(divisor.doubleValue()).compareTo(divisor) == 0);
  }

  private static @Nullable RexNode asNumber(TermBuilder terms, RexNode term, RexNode partner) {
    return TermBuilder.category(term) == TypeCategory.UNTYPED
            && TermBuilder.category(partner).isNumber()
        ? terms.cast(term, partner.getType())
        : CastOperators.toNumber(terms, term, partner.getType());
  }

  private static RelDataType resultType(
      TermBuilder terms, SqlOperator operator, RelDataType left, RelDataType right) {
    if (terms.has(Switch.LOOSE_TYPES)) {
      return terms.type(SqlTypeName.DOUBLE);
    }
    RelDataType widest = CastOperators.widestNumber(terms, left, right);
    if (TypeCategory.of(widest) == TypeCategory.INTEGER) {
      return operator.equals(DIVIDE) && terms.has(Switch.INTEGERS_DIVIDE_AS_DOUBLES)
          ? terms.type(SqlTypeName.DOUBLE)
          : CastOperators.widestNumber(terms, widest, terms.type(SqlTypeName.INTEGER));
    }
    if (TypeCategory.of(widest) == TypeCategory.FLOAT || operator.getKind() == SqlKind.MOD) {
      return widest;
    }
    RelDataTypeSystem system = terms.types().getTypeSystem();
    RelDataType decimal =
        switch (operator.getKind()) {
          case TIMES -> system.deriveDecimalMultiplyType(terms.types(), left, right);
          // No fixed number of places suits both a large quotient and a small one.
          case DIVIDE -> terms.type(SqlTypeName.DOUBLE);
          default -> system.deriveDecimalPlusType(terms.types(), left, right);
        };
    return decimal == null ? widest : decimal;
  }
}
