package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Expression;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.ZoneOffset;
import java.util.List;

/**
 * ArithmeticKernel in the storage of the result's type. Exact types fail on overflow and on
 * division by zero; floating-point types follow IEEE 754.
 */
public enum ArithmeticKernel {
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  REMAINDER;

  /** A double holds every whole number of this many digits. */
  private static final int DOUBLE_DIGITS = 15;

  /** Returns the operation on two numbers of any types, or on durations and numbers. */
  public Expression of(Type type, Expression left, Expression right) {
    if (type.storage() == Type.Storage.OBJECT) {
      return VectorCall.withShortcut(
          BoxedCall.strict(
              type,
              List.of(exact(left), exact(right)),
              values ->
                  fit(onDecimals(decimal(values[0]), decimal(values[1]), type.scale()), type)),
          (vectors, size) -> DecimalKernels.compute(this, vectors, type));
    }
    if (isExact(left) && isExact(right) && (isDecimal(left) || isDecimal(right))) {
      if (type.kind() == Type.Kind.DURATION) {
        return BoxedCall.strict(
            type,
            List.of(left, right),
            values ->
                onDecimals(decimal(values[0]), decimal(values[1]), 0)
                    .setScale(0, RoundingMode.HALF_UP)
                    .longValueExact());
      }
      if (this == DIVIDE && type.equals(Type.DOUBLE)) {
        return VectorCall.withShortcut(
            BoxedCall.strict(
                type,
                List.of(left, right),
                values -> quotient(decimal(values[0]), decimal(values[1]))),
            DecimalKernels::quotients);
      }
    }
    boolean whole =
        left.type().storage() == Type.Storage.LONG && right.type().storage() == Type.Storage.LONG;
    if (type.storage() == Type.Storage.LONG && whole) {
      return VectorCall.of(
          type, (vectors, size) -> onLongs(vectors[0], vectors[1], type), left, right);
    }
    Expression result =
        VectorCall.of(Type.DOUBLE, this::onDoubles, approximate(left), approximate(right));
    return switch (type.kind()) {
      case DOUBLE -> result;
      case REAL -> VectorCall.onDouble(type, result, value -> (float) value);
      default ->
          Cast.of(VectorCall.onDouble(Type.DOUBLE, result, Math::rint), type, ZoneOffset.UTC);
    };
  }

  static Expression approximate(Expression number) {
    return Cast.of(number, Type.DOUBLE, ZoneOffset.UTC);
  }

  private static Expression exact(Expression number) {
    return isExact(number) ? number : Cast.of(number, Type.decimal(38, 18), ZoneOffset.UTC);
  }

  private static boolean isExact(Expression number) {
    return number.type().storage() == Type.Storage.LONG || isDecimal(number);
  }

  private static boolean isDecimal(Expression number) {
    return number.type().kind() == Type.Kind.DECIMAL;
  }

  /** Returns the double nearest to the true quotient. */
  private static double quotient(BigDecimal left, BigDecimal right) {
    if (right.signum() == 0) {
      throw divisionByZero();
    }
    int scale = Math.max(left.scale(), right.scale());
    BigDecimal dividend = left.movePointRight(scale);
    BigDecimal divisor = right.movePointRight(scale);
    return dividend.precision() <= DOUBLE_DIGITS && divisor.precision() <= DOUBLE_DIGITS
        ? (double) dividend.longValue() / divisor.longValue() + 0.0
        : left.divide(right, MathContext.DECIMAL128).doubleValue();
  }

  static BigDecimal decimal(Object number) {
    return number instanceof Long whole ? BigDecimal.valueOf(whole) : (BigDecimal) number;
  }

  /** Rounds a number to a DECIMAL type, and fails if it has too many digits. */
  static BigDecimal fit(BigDecimal number, Type type) {
    BigDecimal scaled = number.setScale(type.scale(), RoundingMode.HALF_UP);
    if (scaled.precision() > type.precision()) {
      throw VectorCall.outOfRange(type);
    }
    return scaled;
  }

  private BigDecimal onDecimals(BigDecimal left, BigDecimal right, int scale) {
    if ((this == DIVIDE || this == REMAINDER) && right.signum() == 0) {
      throw divisionByZero();
    }
    return switch (this) {
      case ADD -> left.add(right);
      case SUBTRACT -> left.subtract(right);
      case MULTIPLY -> left.multiply(right);
      case DIVIDE -> left.divide(right, scale, RoundingMode.HALF_UP);
      case REMAINDER -> left.remainder(right);
    };
  }

  private Vector onDoubles(Vector[] operands, int size) {
    double[] left = VectorCall.doubles(operands[0]);
    double[] right = VectorCall.doubles(operands[1]);
    double[] output = new double[size];
    switch (this) {
      case ADD -> {
        for (int row = 0; row < size; row++) {
          output[row] = left[row] + right[row];
        }
      }
      case SUBTRACT -> {
        for (int row = 0; row < size; row++) {
          output[row] = left[row] - right[row];
        }
      }
      case MULTIPLY -> {
        for (int row = 0; row < size; row++) {
          output[row] = left[row] * right[row];
        }
      }
      case DIVIDE -> {
        for (int row = 0; row < size; row++) {
          output[row] = left[row] / right[row];
        }
      }
      case REMAINDER -> {
        for (int row = 0; row < size; row++) {
          output[row] = left[row] % right[row];
        }
      }
    }
    return new DoubleVector(output, VectorCall.eitherNull(operands[0], operands[1]), size);
  }

  /** Computes every row unchecked, and looks at single rows only if some might have overflowed. */
  private Vector onLongs(Vector first, Vector second, Type type) {
    int size = first.size();
    long[] left = VectorCall.longs(first);
    long[] right = VectorCall.longs(second);
    boolean[] nulls = VectorCall.eitherNull(first, second);
    long[] output = new long[size];
    if (!unchecked(left, right, output) || !allFit(output, type)) {
      for (int row = 0; row < size; row++) {
        output[row] = nulls != null && nulls[row] ? 0 : checked(left[row], right[row], type);
      }
    }
    return new LongVector(output, nulls, size);
  }

  /**
   * Returns false, with the output unfinished, unless it is certain that no row overflows a long.
   */
  private boolean unchecked(long[] left, long[] right, long[] output) {
    long overflows = 0;
    if (this == ADD) {
      for (int row = 0; row < output.length; row++) {
        long sum = left[row] + right[row];
        overflows |= (left[row] ^ sum) & (right[row] ^ sum);
        output[row] = sum;
      }
    } else if (this == SUBTRACT) {
      for (int row = 0; row < output.length; row++) {
        long difference = left[row] - right[row];
        overflows |= (left[row] ^ right[row]) & (left[row] ^ difference);
        output[row] = difference;
      }
    } else if (this == MULTIPLY
        && magnitude(left, output.length) + magnitude(right, output.length) < Long.SIZE - 1) {
      for (int row = 0; row < output.length; row++) {
        output[row] = left[row] * right[row];
      }
    } else {
      return false;
    }
    return overflows >= 0;
  }

  private static boolean allFit(long[] values, Type type) {
    int bits = Cast.bits(type);
    return bits == 0 || bits == Long.SIZE || magnitude(values, values.length) < bits;
  }

  /** Returns the bits, without the sign, that the largest of some values needs. */
  private static int magnitude(long[] values, int size) {
    long bits = 0;
    for (int row = 0; row < size; row++) {
      bits |= values[row] ^ (values[row] >> 63);
    }
    return Long.SIZE - Long.numberOfLeadingZeros(bits);
  }

  private long checked(long left, long right, Type type) {
    if ((this == DIVIDE || this == REMAINDER) && right == 0) {
      throw divisionByZero();
    }
    long result =
        switch (this) {
          case ADD -> Math.addExact(left, right);
          case SUBTRACT -> Math.subtractExact(left, right);
          case MULTIPLY -> Math.multiplyExact(left, right);
          case DIVIDE -> right == -1 ? Math.negateExact(left) : left / right;
          case REMAINDER -> left % right;
        };
    if (!Cast.fits(result, type)) {
      throw VectorCall.outOfRange(type);
    }
    return result;
  }

  private static LockstepException divisionByZero() {
    return new LockstepException(
        Code.INVALID_VALUE, "Division by zero; divide by NULLIF(x, 0) to get NULL instead");
  }
}
