package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Unscaled;
import dev.lockstep.engine.internal.time.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Functions of numbers. */
public final class NumberFunctions {
  /** Rounding to more places than this, either way, is the same as rounding to this many. */
  private static final int MOST_PLACES = 400;

  /** Up to this many places, the power of ten is exact as a double. */
  private static final int EXACT_PLACES = 15;

  private static final double JUST_UNDER_HALF = Math.nextDown(0.5);

  private NumberFunctions() {}

  /** Returns a function that is computed in double precision, whatever the operand's type. */
  public static Expression real(Expression operand, DoubleUnaryOperator function) {
    return VectorCall.onDouble(Type.DOUBLE, ArithmeticKernel.approximate(operand), function);
  }

  public static Expression real(Expression left, Expression right, DoubleBinaryOperator function) {
    return VectorCall.onDoubles(
        Type.DOUBLE,
        ArithmeticKernel.approximate(left),
        ArithmeticKernel.approximate(right),
        function);
  }

  /** Returns a function of two integers that gives a BIGINT. */
  public static Expression whole(Expression left, Expression right, LongBinaryOperator function) {
    return VectorCall.onLongs(Type.BIGINT, left, right, function);
  }

  /** Rounds an integer down to a multiple of another. */
  public static Expression floorToMultiple(Expression value, Expression step) {
    return whole(
        value,
        step,
        (number, size) -> {
          if (size <= 0) {
            throw new LockstepException(
                Code.INVALID_VALUE, "The width of a bucket must be above 0, not " + size);
          }
          return Math.subtractExact(number, Math.floorMod(number, size));
        });
  }

  public static Expression negate(Expression operand) {
    return inOwnType(operand, Math::negateExact, value -> -value, BigDecimal::negate);
  }

  public static Expression absolute(Expression operand) {
    return inOwnType(operand, Math::absExact, Math::abs, BigDecimal::abs);
  }

  public static Expression sign(Expression operand) {
    return operand.type().storage() == Type.Storage.OBJECT
        ? BoxedCall.strict(
            Type.BIGINT, List.of(operand), values -> (long) ((BigDecimal) values[0]).signum())
        : inOwnType(operand, Long::signum, Math::signum, UnaryOperator.identity());
  }

  private static Expression inOwnType(
      Expression operand,
      LongUnaryOperator onLong,
      DoubleUnaryOperator onDouble,
      UnaryOperator<BigDecimal> onDecimal) {
    Type type = operand.type();
    return switch (type.storage()) {
      case LONG ->
          VectorCall.onLong(type, operand, () -> value -> checked(onLong.applyAsLong(value), type));
      case DOUBLE -> VectorCall.onDouble(type, operand, onDouble);
      case TEXT, OBJECT ->
          VectorCall.withShortcut(
              BoxedCall.strict(
                  type, List.of(operand), values -> onDecimal.apply((BigDecimal) values[0])),
              (vectors, size) -> DecimalKernels.map(vectors[0], onLong));
    };
  }

  private static long checked(long value, Type type) {
    if (!Cast.fits(value, type)) {
      throw VectorCall.outOfRange(type);
    }
    return value;
  }

  /** Rounds to some decimal places, which may be negative. A double is taken as it is displayed. */
  public static Expression round(
      Type type, Expression operand, Expression places, RoundingMode mode) {
    if (type.storage() == Type.Storage.DOUBLE) {
      boolean single = type.kind() == Type.Kind.REAL;
      Expression rounded =
          VectorCall.onDoubles(
              type,
              ArithmeticKernel.approximate(operand),
              ArithmeticKernel.approximate(places),
              (value, count) ->
                  single
                      ? roundReal(value, limit((long) count), mode)
                      : round(value, limit((long) count), mode));
      return ScalarExpression.isConstant(places)
          ? VectorCall.withShortcut(rounded, (vectors, size) -> wholeNumbers(vectors, size, mode))
          : rounded;
    }
    Expression count = Cast.of(places, Type.BIGINT, ZoneOffset.UTC);
    if (type.storage() == Type.Storage.LONG) {
      return VectorCall.onLongs(
          type,
          operand,
          count,
          (value, digits) ->
              digits >= 0
                  ? value
                  : checked(
                      BigDecimal.valueOf(value).setScale(limit(digits), mode).longValueExact(),
                      type));
    }
    Expression boxed =
        BoxedCall.strict(
            type,
            List.of(operand, count),
            values ->
                ArithmeticKernel.decimal(values[0])
                    .setScale(limit((Long) values[1]), mode)
                    .setScale(type.scale(), mode));
    return ScalarExpression.isConstant(count)
        ? VectorCall.withShortcut(
            boxed,
            (vectors, size) ->
                size == 0
                    ? null
                    : DecimalKernels.round(vectors[0], vectors[1].get(0), mode, type.scale()))
        : boxed;
  }

  /** Rounds in a loop of its own if there are no places, which is how most calls round. */
  private static @Nullable Vector wholeNumbers(Vector[] operands, int size, RoundingMode mode) {
    if (size == 0 || operands[1].isNull(0) || VectorCall.doubles(operands[1])[0] != 0) {
      return null;
    }
    double[] values = VectorCall.doubles(operands[0]);
    double[] rounded = new double[size];
    for (int row = 0; row < size; row++) {
      rounded[row] = whole(values[row], mode);
    }
    return new DoubleVector(rounded, operands[0].nulls(), size);
  }

  private static int limit(long places) {
    return (int) Math.max(-MOST_PLACES, Math.min(MOST_PLACES, places));
  }

  private static double roundReal(double value, int places, RoundingMode mode) {
    return places == 0 || !Double.isFinite(value)
        ? round(value, 0, mode)
        : new BigDecimal(Float.toString((float) value)).setScale(places, mode).floatValue();
  }

  private static double round(double value, int places, RoundingMode mode) {
    if (places == 0 || !Double.isFinite(value)) {
      return whole(value, mode);
    }
    if (places > 0 && places <= EXACT_PLACES) {
      double factor = (double) Unscaled.power(places);
      double scaled = value * factor;
      // The product may be off in its last bits, which matters only if they decide the result.
      double error = 4 * Math.ulp(scaled);
      double low = whole(scaled - error, mode);
      if (low == whole(scaled + error, mode)) {
        return low / factor;
      }
    }
    return BigDecimal.valueOf(value).setScale(places, mode).doubleValue();
  }

  private static double whole(double value, RoundingMode mode) {
    double size = Math.abs(value);

    double rounded =
        switch (mode) {
          case FLOOR -> Math.floor(value);
          case CEILING -> Math.ceil(value);
          case UP -> Math.copySign(Math.ceil(size), value);
          case HALF_EVEN -> Math.rint(value);
          case DOWN -> Math.copySign(Math.floor(size), value);
          // Adding a full half would carry the number just below a half up to 1.
          default -> Math.copySign(Math.floor(size + JUST_UNDER_HALF), value);
        };
    return rounded + 0.0;
  }

  /** Returns whether a number, as a double, passes a test. */
  public static Expression test(Expression operand, DoublePredicate test) {
    VectorCall.Kernel kernel =
        (vectors, size) -> {
          double[] values = VectorCall.doubles(vectors[0]);
          long[] flags = new long[size];
          for (int row = 0; row < size; row++) {
            flags[row] = test.test(values[row]) ? 1 : 0;
          }
          return new LongVector(flags, vectors[0].nulls(), size);
        };
    return VectorCall.of(Type.BOOLEAN, kernel, ArithmeticKernel.approximate(operand));
  }

  /** Returns NULL in place of NaN and the infinities. */
  public static Expression finiteOrNull(Expression operand) {
    VectorCall.Kernel kernel =
        (vectors, size) -> {
          double[] values = VectorCall.doubles(vectors[0]);
          boolean[] nulls = new boolean[size];
          for (int row = 0; row < size; row++) {
            nulls[row] = vectors[0].isNull(row) || !Double.isFinite(values[row]);
          }
          return new DoubleVector(values, nulls, size);
        };
    return VectorCall.of(operand.type(), kernel, operand);
  }

  /** Returns the greatest or least of some operands of one type, which need not be numbers. */
  public static Expression extreme(List<Expression> operands, boolean greatest, boolean skipsNull) {
    Type type = operands.get(0).type();
    BoxedCall.Lenient body =
        values -> {
          Object best = null;
          for (Object value : values) {
            if (value == null && !skipsNull) {
              return null;
            }
            if (value != null
                && (best == null || (Values.compare(value, best, type) > 0) == greatest)) {
              best = value;
            }
          }
          return best;
        };
    Expression boxed = BoxedCall.lenient(type, operands, true, () -> body);
    return type.storage() == Type.Storage.LONG || type.storage() == Type.Storage.DOUBLE
        ? VectorCall.withShortcut(
            boxed, (vectors, size) -> extremeOfPrimitives(vectors, size, greatest))
        : boxed;
  }

  /** Leaves operands with NULLs to the general rule. */
  private static @Nullable Vector extremeOfPrimitives(
      Vector[] operands, int size, boolean greatest) {
    if (Arrays.stream(operands).anyMatch(operand -> operand.nulls() != null)) {
      return null;
    }
    if (operands[0] instanceof LongVector first) {
      long[] best = Arrays.copyOf(first.values(), size);
      for (int i = 1; i < operands.length; i++) {
        long[] values = VectorCall.longs(operands[i]);
        for (int row = 0; row < size; row++) {
          best[row] =
              greatest ? Math.max(best[row], values[row]) : Math.min(best[row], values[row]);
        }
      }
      return new LongVector(best, null, size);
    }
    double[] best = Arrays.copyOf(VectorCall.doubles(operands[0]), size);
    for (int i = 1; i < operands.length; i++) {
      double[] values = VectorCall.doubles(operands[i]);
      for (int row = 0; row < size; row++) {
        best[row] =
            (Values.compare(values[row], best[row]) > 0) == greatest ? values[row] : best[row];
      }
    }
    return new DoubleVector(best, null, size);
  }
}
