package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.ArithmeticKernel;
import dev.lockstep.engine.internal.expression.Constant;
import dev.lockstep.engine.internal.expression.LinearInterpolation;
import dev.lockstep.engine.internal.expression.NumberFunctions;
import dev.lockstep.engine.internal.expression.TimeFunctions;
import dev.lockstep.rel.internal.function.ScalarCall.Kernel;
import dev.lockstep.rel.internal.type.Types;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeTransforms;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** The operators and functions of numbers. */
public final class NumberDefinitions {
  static final ScalarDefinitions ALL = new ScalarDefinitions();

  /** {@code ON_LINE(time, earlier time, its value, later time, its value)}. */
  public static final SqlOperator ON_LINE =
      ALL.internal(
          "ON_LINE",
          ReturnTypes.ARG2.andThen(SqlTypeTransforms.FORCE_NULLABLE),
          call -> {
            Type time = call.operand(0).type();
            return LinearInterpolation.of(
                List.of(
                    call.operand(0),
                    call.operand(1, time),
                    call.operand(2),
                    call.operand(3, time),
                    call.operand(4, call.type())));
          });

  /** Its operand, or NULL if that is infinite or NaN. */
  public static final SqlOperator FINITE_OR_NULL =
      ALL.internal(
          "FINITE_OR_NULL",
          ReturnTypes.ARG0_FORCE_NULLABLE,
          call -> NumberFunctions.finiteOrNull(call.operand(0)));

  /** A cast to the call's type that reads junk as 0 or NULL, and wraps integers around. */
  public static final SqlOperator LOOSE_CAST =
      ALL.internal("LOOSE_CAST", ReturnTypes.ARG0, call -> null); // The translator runs all casts.

  /**
   * {@code QUOTIENT(dividend, divisor)}: the exact quotient of two numbers or two intervals,
   * rounded to the call's type. Calcite's {@code /} would give it another.
   */
  public static final SqlOperator QUOTIENT =
      ALL.internal("QUOTIENT", ReturnTypes.DOUBLE_NULLABLE, arithmetic(ArithmeticKernel.DIVIDE));

  /** {@code FLOOR_TO_MULTIPLE(integer, positive integer)}. */
  public static final SqlOperator FLOOR_TO_MULTIPLE =
      ALL.internal(
          "FLOOR_TO_MULTIPLE",
          ReturnTypes.BIGINT_NULLABLE,
          call -> NumberFunctions.floorToMultiple(call.operand(0), call.operand(1)));

  public static final SqlOperator ROUND_UP =
      rounding("ROUND_UP", "The same, always away from zero.", RoundingMode.UP);
  public static final SqlOperator ROUND_DOWN =
      rounding("ROUND_DOWN", "The same, always towards zero.", RoundingMode.DOWN);
  public static final SqlOperator ROUND_HALF_EVEN =
      rounding(
          "ROUND_HALF_EVEN | ROUND_EVEN",
          "The same, but a half goes to the even neighbour.",
          RoundingMode.HALF_EVEN);

  static {
    defineArithmetic();
    defineRounding();
    defineReals();
    defineBitsAndExtremes();
  }

  private NumberDefinitions() {}

  private static void defineArithmetic() {
    ALL.operator(sum(ArithmeticKernel.ADD), SqlKind.PLUS, SqlKind.CHECKED_PLUS);
    ALL.operator(sum(ArithmeticKernel.SUBTRACT), SqlKind.MINUS, SqlKind.CHECKED_MINUS);
    ALL.operator(arithmetic(ArithmeticKernel.MULTIPLY), SqlKind.TIMES, SqlKind.CHECKED_TIMES);
    ALL.operator(arithmetic(ArithmeticKernel.DIVIDE), SqlKind.DIVIDE, SqlKind.CHECKED_DIVIDE);
    ALL.operator(
        ofAmounts(call -> NumberFunctions.negate(call.operand(0))),
        SqlKind.MINUS_PREFIX,
        SqlKind.CHECKED_MINUS_PREFIX);
    ALL.calcite(
        "MOD(x, y)",
        "The remainder `x % y`, with the sign of `x`.",
        arithmetic(ArithmeticKernel.REMAINDER),
        SqlKind.MOD);
    ALL.calcite(
        "ABS(x)",
        "A number or an interval without its sign.",
        ofAmounts(call -> NumberFunctions.absolute(call.operand(0))),
        SqlStdOperatorTable.ABS);
    ALL.calcite(
        "SIGN(x)",
        "-1, 0 or 1.",
        ofAmounts(call -> NumberFunctions.sign(call.operand(0))),
        SqlStdOperatorTable.SIGN);
  }

  private static void defineRounding() {
    ALL.calcite(
        "ROUND(x [, places])",
        "The nearest number with so many places, which may be negative; a half goes away from zero.",
        rounding(RoundingMode.HALF_UP),
        SqlStdOperatorTable.ROUND);
    ALL.calcite(
        "TRUNCATE | TRUNC(x [, places])",
        "The number cut off after so many places.",
        rounding(RoundingMode.DOWN),
        SqlStdOperatorTable.TRUNCATE,
        SqlLibraryOperators.TRUNC_BIG_QUERY);
    ALL.calcite(
        "FLOOR(x [TO unit])",
        "A number rounded down to a whole one, or a time to a unit. Weeks start on Sunday, or as `WEEK(MONDAY)` says.",
        NumberDefinitions::floor,
        SqlKind.FLOOR);
    ALL.calcite(
        "CEIL(x [TO unit])", "The same, rounded up.", rounding(RoundingMode.CEILING), SqlKind.CEIL);
  }

  private static void test(String heading, String summary, DoublePredicate test) {
    ALL.function(
        heading,
        summary,
        List.of(OperandKind.NUMBER),
        ReturnTypes.BOOLEAN_NULLABLE,
        call -> NumberFunctions.test(call.operand(0), test));
  }

  private static void defineReals() {
    test(
        "ISFINITE(x)", "Whether a number or a time is neither infinite nor NaN.", Double::isFinite);
    test("ISINF(x)", "Whether it is infinite.", Double::isInfinite);
    test("ISNAN(x)", "Whether it is NaN.", Double::isNaN);
    real("SQRT(x)", "The square root.", Math::sqrt, SqlStdOperatorTable.SQRT);
    real("CBRT(x)", "The cube root.", Math::cbrt, SqlStdOperatorTable.CBRT);
    real("EXP(x)", "Euler's number to the power of `x`.", Math::exp, SqlStdOperatorTable.EXP);
    real("LN(x)", "The natural logarithm.", Math::log, SqlStdOperatorTable.LN);
    real("LOG10(x)", "The logarithm to base 10.", Math::log10, SqlStdOperatorTable.LOG10);
    real("SIN(radians)", "The sine.", Math::sin, SqlStdOperatorTable.SIN);
    real("COS(radians)", "The cosine.", Math::cos, SqlStdOperatorTable.COS);
    real("TAN(radians)", "The tangent.", Math::tan, SqlStdOperatorTable.TAN);
    real("ASIN(x)", "The angle with this sine.", Math::asin, SqlStdOperatorTable.ASIN);
    real("ACOS(x)", "The angle with this cosine.", Math::acos, SqlStdOperatorTable.ACOS);
    real("ATAN(x)", "The angle with this tangent.", Math::atan, SqlStdOperatorTable.ATAN);
    real("DEGREES(radians)", "An angle in degrees.", Math::toDegrees, SqlStdOperatorTable.DEGREES);
    real("RADIANS(degrees)", "An angle in radians.", Math::toRadians, SqlStdOperatorTable.RADIANS);
    ALL.calcite(
        "ATAN2(y, x)", "The angle of a point.", ofReals(Math::atan2), SqlStdOperatorTable.ATAN2);
    ALL.calcite(
        "POWER | POW(base, exponent)",
        "The power, as a `DOUBLE`.",
        ofReals(Math::pow),
        SqlStdOperatorTable.POWER);
    ALL.calcite(
        "PI()", "3.14159...", call -> new Constant(Math.PI, Type.DOUBLE), SqlStdOperatorTable.PI);
  }

  private static void defineBitsAndExtremes() {
    ALL.calcite(
        "BITAND(x, y)",
        "`x & y`: the bits that both have.",
        ofBits((left, right) -> left & right),
        SqlStdOperatorTable.BITAND,
        SqlStdOperatorTable.BITAND_OPERATOR);
    ALL.calcite(
        "BITOR(x, y)",
        "The bits that either has.",
        ofBits((left, right) -> left | right),
        SqlStdOperatorTable.BITOR);
    ALL.calcite(
        "BITXOR(x, y)",
        "The bits that just one has.",
        ofBits((left, right) -> left ^ right),
        SqlStdOperatorTable.BITXOR,
        SqlStdOperatorTable.BITXOR_OPERATOR);
    ALL.calcite(
        "GREATEST(value, ...)",
        "The greatest argument, of any type.",
        call -> extreme(call, true, call.rex().isA(SqlKind.GREATEST_PG)),
        SqlKind.GREATEST,
        SqlKind.GREATEST_PG);
    ALL.calcite(
        "LEAST(value, ...)",
        "The least argument, of any type.",
        call -> extreme(call, false, call.rex().isA(SqlKind.LEAST_PG)),
        SqlKind.LEAST,
        SqlKind.LEAST_PG);
  }

  /** Limits a kernel to numbers, intervals and times of day. */
  private static Kernel ofAmounts(Kernel kernel) {
    return call ->
        call.all(
                type ->
                    SqlTypeUtil.isNumeric(type)
                        || SqlTypeUtil.isInterval(type)
                        || Types.of(type).kind() == Type.Kind.TIME)
            ? kernel.of(call)
            : null;
  }

  private static Kernel arithmetic(ArithmeticKernel operator) {
    return ofAmounts(call -> operator.of(call.type(), call.operand(0), call.operand(1)));
  }

  private static Kernel sum(ArithmeticKernel operator) {
    return call -> {
      Expression time = TimeDefinitions.sum(call, operator == ArithmeticKernel.SUBTRACT);
      return time == null ? arithmetic(operator).of(call) : time;
    };
  }

  private static void real(
      String heading, String summary, DoubleUnaryOperator function, SqlOperator operator) {
    ALL.calcite(
        heading,
        summary,
        ofAmounts(call -> NumberFunctions.real(call.operand(0), function)),
        operator);
  }

  private static Kernel ofReals(DoubleBinaryOperator function) {
    return ofAmounts(call -> NumberFunctions.real(call.operand(0), call.operand(1), function));
  }

  private static Kernel ofBits(LongBinaryOperator function) {
    return call ->
        call.all(SqlTypeUtil::isIntType)
            ? NumberFunctions.whole(call.operand(0), call.operand(1), function)
            : null;
  }

  private static SqlOperator rounding(String names, String summary, RoundingMode mode) {
    return ALL.function(
        names + "(x [, places])",
        summary,
        List.of(OperandKind.NUMBER, OperandKind.WHOLE_NUMBER),
        ReturnTypes.ARG0_NULLABLE,
        rounding(mode));
  }

  private static Kernel rounding(RoundingMode mode) {
    return call ->
        call.all(SqlTypeUtil::isNumeric)
            ? NumberFunctions.round(
                call.type(),
                call.operand(0),
                call.size() > 1 ? call.operand(1) : new Constant(0L, Type.BIGINT),
                mode)
            : null;
  }

  private static @Nullable Expression floor(ScalarCall call) {
    return call.type().kind() == Type.Kind.TIMESTAMP && call.unit(1) == TimeUnit.HOUR
        ? TimeFunctions.floorToLocalHour(call.operand(0), call.zone())
        : rounding(RoundingMode.FLOOR).of(call);
  }

  private static Expression extreme(ScalarCall call, boolean greatest, boolean skipsNull) {
    return NumberFunctions.extreme(
        IntStream.range(0, call.size()).mapToObj(i -> call.operand(i, call.type())).toList(),
        greatest,
        skipsNull);
  }
}
