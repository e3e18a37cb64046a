package dev.lockstep.postgres.internal.value;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.lockstep.postgres.internal.wire.ByteSink;
import java.math.BigDecimal;

/** Writes floating-point numbers as PostgreSQL does: the fewest digits that read back the same. */
final class FloatText {
  private static final int SHORT_DIGITS = 6;
  private static final long SHORT_SCALE = 1_000_000;

  /** From these powers of ten on, a number has an exponent. */
  private static final int DOUBLE_PLAIN_LIMIT = 15;

  private static final int REAL_PLAIN_LIMIT = 6;
  private static final int LEAST_PLAIN_POWER = -4;

  private FloatText() {}

  static void putDouble(double value, ByteSink out) {
    double size = Math.abs(value);
    // Two decimals of at most 15 digits never give the same double, so one that fits is shortest.
    if (size >= 1e-4 && size < 1e9) {
      long scaled = (long) (size * SHORT_SCALE + 0.5);
      if ((double) scaled / SHORT_SCALE == size) {
        if (value < 0) {
          out.putByte('-');
        }
        out.putDigits(scaled / SHORT_SCALE, 1);
        out.putFraction(scaled % SHORT_SCALE, SHORT_DIGITS);
        return;
      }
    }
    if (value == 0) {
      out.putText(1 / value < 0 ? "-0" : "0");
    } else {
      // Java 17's own Double.toString sometimes gives a digit too many.
      respell(NumberOutput.toString(value, true), DOUBLE_PLAIN_LIMIT, out);
    }
  }

  static void putReal(float value, ByteSink out) {
    if (value == 0) {
      putDouble(value, out);
    } else {
      respell(NumberOutput.toString(value, true), REAL_PLAIN_LIMIT, out);
    }
  }

  private static void respell(String java, int plainLimit, ByteSink out) {
    if (java.indexOf('.') < 0
        || (java.indexOf('E') < 0 && !java.endsWith(".0") && java.indexOf('.') < plainLimit)) {
      out.putText(java);
      return;
    }
    BigDecimal number = new BigDecimal(java).stripTrailingZeros();
    int power = number.precision() - number.scale() - 1;
    if (power >= LEAST_PLAIN_POWER && power < plainLimit) {
      out.putText(number.toPlainString());
    } else {
      out.putText(number.scaleByPowerOfTen(-power).toPlainString());
      out.putText(power < 0 ? "e-" : "e+");
      out.putDigits(Math.abs(power), 2);
    }
  }
}
