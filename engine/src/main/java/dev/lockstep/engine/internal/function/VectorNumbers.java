package dev.lockstep.engine.internal.function;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Reads and prints numbers for the functions that compute in floating point. */
public final class VectorNumbers {
  private VectorNumbers() {}

  /** Returns the value of a row that is not NULL, in a vector of numbers, booleans or times. */
  static double at(Vector vector, int row) {
    if (vector instanceof DoubleVector doubles) {
      return doubles.values()[row];
    }
    return vector instanceof LongVector longs
        ? (double) longs.values()[row]
        : ((Number) requireNonNull(vector.get(row))).doubleValue();
  }

  static long longAt(Vector vector, int row) {
    return ((LongVector) vector).values()[row];
  }

  /** Returns {@code later - earlier} for ordered longs, even if a long cannot hold it. */
  static double distance(long earlier, long later) {
    long difference = later - earlier;
    return difference >= 0 ? (double) difference : (double) later - (double) earlier;
  }

  /** Prints a number as C's {@code %f} does. */
  public static String withSixDecimals(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).setScale(6, RoundingMode.HALF_EVEN).toPlainString()
        : notFinite(value);
  }

  /** Prints a number as C's {@code %g} does. */
  static String withSixDigits(double value) {
    if (!Double.isFinite(value)) {
      return notFinite(value);
    }
    BigDecimal rounded =
        new BigDecimal(value, new MathContext(6, RoundingMode.HALF_EVEN)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    if (exponent >= -4 && exponent < 6) {
      return rounded.toPlainString();
    }
    String mantissa = rounded.scaleByPowerOfTen(-exponent).toPlainString();
    return String.format(Locale.ROOT, "%se%+03d", mantissa, exponent);
  }

  private static String notFinite(double value) {
    if (Double.isNaN(value)) {
      return "nan";
    }
    return value > 0 ? "inf" : "-inf";
  }
}
