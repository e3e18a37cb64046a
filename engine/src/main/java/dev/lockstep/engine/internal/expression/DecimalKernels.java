package dev.lockstep.engine.internal.expression;

import com.google.common.math.LongMath;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Unscaled;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The shortcuts for decimals that are held as longs. See {@link Unscaled} for when they give null.
 */
final class DecimalKernels {
  /** Whole numbers of this many bits have at most 15 digits. */
  private static final int DOUBLE_BITS = 49;

  private DecimalKernels() {}

  /** Two operands at one scale, which are small enough to be added. */
  private record Aligned(long[] left, long[] right, int scale, int bits) {
    static @Nullable Aligned of(@Nullable Unscaled first, @Nullable Unscaled second) {
      if (first == null || second == null) {
        return null;
      }
      int scale = Math.max(first.scale(), second.scale());
      Unscaled left = first.at(scale, RoundingMode.UNNECESSARY);
      Unscaled right = second.at(scale, RoundingMode.UNNECESSARY);
      if (left == null || right == null) {
        return null;
      }
      int bits = Math.max(left.bits(), right.bits());
      return bits >= Unscaled.SAFE_BITS
          ? null
          : new Aligned(left.values(), right.values(), scale, bits);
    }
  }

  static @Nullable Vector compute(ArithmeticKernel operation, Vector[] operands, Type type) {
    Unscaled left = Unscaled.of(operands[0]);
    Unscaled right = Unscaled.of(operands[1]);
    if (left == null || right == null) {
      return null;
    }
    boolean[] nulls = VectorCall.eitherNull(operands[0], operands[1]);
    Unscaled result =
        switch (operation) {
          case ADD, SUBTRACT -> add(left, right, operation == ArithmeticKernel.ADD ? 0 : -1, nulls);
          case MULTIPLY -> multiply(left, right, nulls);
          case DIVIDE -> divide(left, right, type.scale(), nulls);
          case REMAINDER -> remainder(left, right, nulls);
        };
    return result == null ? null : result.fit(type);
  }

  /** Subtracts if every bit of {@code negation} is set. */
  private static @Nullable Unscaled add(
      Unscaled first, Unscaled second, long negation, boolean @Nullable [] nulls) {
    Aligned both = Aligned.of(first, second);
    if (both == null) {
      return null;
    }
    long[] left = both.left();
    long[] right = both.right();
    long[] sums = new long[first.size()];
    for (int row = 0; row < sums.length; row++) {
      sums[row] = left[row] + ((right[row] ^ negation) - negation);
    }
    return numbers(sums, nulls, both.scale());
  }

  private static @Nullable Unscaled multiply(
      Unscaled first, Unscaled second, boolean @Nullable [] nulls) {
    if (first.bits() + second.bits() > Unscaled.SAFE_BITS) {
      return null;
    }
    long[] left = first.values();
    long[] right = second.values();
    long[] products = new long[first.size()];
    for (int row = 0; row < products.length; row++) {
      products[row] = left[row] * right[row];
    }
    return numbers(products, nulls, first.scale() + second.scale());
  }

  private static @Nullable Unscaled divide(
      Unscaled first, Unscaled second, int scale, boolean @Nullable [] nulls) {
    int wanted = scale + second.scale();
    Unscaled dividends = wanted < first.scale() ? null : first.at(wanted, RoundingMode.UNNECESSARY);
    if (dividends == null
        || Math.max(dividends.bits(), second.bits()) > Unscaled.SAFE_BITS
        || hasZero(second.values(), first.size(), nulls)) {
      return null;
    }
    long[] left = dividends.values();
    long[] right = second.values();
    long[] quotients = new long[first.size()];
    for (int row = 0; row < quotients.length; row++) {
      quotients[row] =
          right[row] == 0 ? 0 : LongMath.divide(left[row], right[row], RoundingMode.HALF_UP);
    }
    return numbers(quotients, nulls, scale);
  }

  private static @Nullable Unscaled remainder(
      Unscaled first, Unscaled second, boolean @Nullable [] nulls) {
    Aligned both = Aligned.of(first, second);
    if (both == null || hasZero(both.right(), first.size(), nulls)) {
      return null;
    }
    long[] rests = new long[first.size()];
    for (int row = 0; row < rests.length; row++) {
      rests[row] = both.right()[row] == 0 ? 0 : both.left()[row] % both.right()[row];
    }
    return numbers(rests, nulls, both.scale());
  }

  /** Returns the doubles nearest to the true quotients. */
  static @Nullable Vector quotients(Vector[] operands, int size) {
    Aligned both = Aligned.of(Unscaled.of(operands[0]), Unscaled.of(operands[1]));
    boolean[] nulls = VectorCall.eitherNull(operands[0], operands[1]);
    if (both == null || both.bits() > DOUBLE_BITS || hasZero(both.right(), size, nulls)) {
      return null;
    }
    long[] left = both.left();
    long[] right = both.right();
    double[] quotients = new double[size];
    for (int row = 0; row < size; row++) {
      quotients[row] = (double) left[row] / (double) right[row] + 0.0;
    }
    return new DoubleVector(quotients, nulls, size);
  }

  private static boolean hasZero(long[] values, int size, boolean @Nullable [] nulls) {
    for (int row = 0; row < size; row++) {
      if (values[row] == 0 && (nulls == null || !nulls[row])) {
        return true;
      }
    }
    return false;
  }

  static @Nullable Vector compare(
      ComparisonExpression.Operator operator, Vector[] operands, int size) {
    Aligned both = Aligned.of(Unscaled.of(operands[0]), Unscaled.of(operands[1]));
    if (both == null) {
      return null;
    }
    // A bit for each of less, equal and greater.
    int accepted =
        (operator.accepts(-1) ? 1 : 0)
            | (operator.accepts(0) ? 2 : 0)
            | (operator.accepts(1) ? 4 : 0);
    long[] left = both.left();
    long[] right = both.right();
    long[] truths = new long[size];
    for (int row = 0; row < size; row++) {
      truths[row] = accepted >> Long.signum(left[row] - right[row]) + 1 & 1;
    }
    return new LongVector(truths, VectorCall.eitherNull(operands[0], operands[1]), size);
  }

  /** Casts any number to a DECIMAL, or that to an integer or a DOUBLE. */
  static @Nullable Vector cast(Vector input, Type from, Type to) {
    Unscaled numbers =
        input instanceof DoubleVector doubles
            ? nearest(doubles, from, to.scale())
            : Unscaled.of(input);
    if (numbers == null) {
      return null;
    }
    if (to.kind() == Type.Kind.DECIMAL) {
      return numbers.fit(to);
    }
    if (to.storage() == Type.Storage.LONG) {
      Unscaled whole = numbers.at(0, RoundingMode.DOWN);
      return whole != null && whole.bits() < Cast.bits(to) ? whole.digits() : null;
    }
    long[] digits = numbers.values();
    int scale = numbers.scale();
    double[] values = new double[input.size()];
    for (int row = 0; row < values.length; row++) {
      values[row] = Unscaled.toDouble(digits[row], scale);
    }
    return new DoubleVector(values, input.nulls(), values.length);
  }

  /** A number counts as it is displayed, which matters only if it is all but halfway. */
  private static @Nullable Unscaled nearest(DoubleVector input, Type from, int scale) {
    if (scale < 0 || scale > Unscaled.MOST_DIGITS) {
      return null;
    }
    boolean single = from.kind() == Type.Kind.REAL;
    double doubt = single ? 0x1p-21 : 0x1p-50;
    double factor = (double) Unscaled.power(scale);
    double[] values = input.values();
    long[] digits = new long[input.size()];
    for (int row = 0; row < digits.length; row++) {
      double scaled = values[row] * factor;
      double whole = Math.rint(scaled);
      if (Math.abs(scaled - whole) + Math.abs(scaled) * doubt < 0.5) {
        digits[row] = (long) whole;
      } else if (Math.abs(scaled) < 0x1p62) {
        String shown = single ? Float.toString((float) values[row]) : Double.toString(values[row]);
        digits[row] =
            new BigDecimal(shown).setScale(scale, RoundingMode.HALF_UP).unscaledValue().longValue();
      } else if (!input.isNull(row)) {
        return null;
      }
    }
    return numbers(digits, input.nulls(), scale);
  }

  /** Rounds to the same places in every row, and gives the result a scale of its own. */
  static @Nullable Vector round(
      Vector input, @Nullable Object places, RoundingMode mode, int scale) {
    Unscaled numbers = Unscaled.of(input);
    if (numbers == null || !(places instanceof Long count) || count < -Unscaled.MOST_DIGITS) {
      return null;
    }
    Unscaled rounded = numbers.at((int) Math.min(count, numbers.scale()), mode);
    Unscaled result = rounded == null ? null : rounded.at(scale, mode);
    return result == null ? null : result.vector();
  }

  /** Applies a function that makes no number larger. */
  static @Nullable Vector map(Vector input, LongUnaryOperator function) {
    Unscaled numbers = Unscaled.of(input);
    if (numbers == null || numbers.bits() > Unscaled.SAFE_BITS) {
      return null;
    }
    long[] values = numbers.values();
    long[] results = new long[input.size()];
    Arrays.setAll(results, row -> function.applyAsLong(values[row]));
    return numbers(results, input.nulls(), numbers.scale()).vector();
  }

  private static Unscaled numbers(long[] digits, boolean @Nullable [] nulls, int scale) {
    return new Unscaled(new LongVector(digits, nulls, digits.length), scale);
  }
}
