package dev.lockstep.engine.internal;

import com.google.common.math.LongMath;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Exact numbers as longs: each is its digits times 10<sup>-scale</sup>. A step gives null wherever
 * it cannot be sure that every row fits, and its caller then takes the way of {@code BigDecimal},
 * which also reports any error.
 */
public record Unscaled(LongVector digits, int scale) {
  /** A long holds every number of this many digits. */
  public static final int MOST_DIGITS = 18;

  /** The sum of two numbers of this many bits cannot overflow. */
  public static final int SAFE_BITS = 62;

  private static final long[] POWERS =
      LongStream.iterate(1, power -> 10 * power).limit(MOST_DIGITS + 1).toArray();

  /** Returns null unless a vector has integers, or decimals that are held as longs. */
  public static @Nullable Unscaled of(Vector numbers) {
    if (numbers instanceof ObjectVector decimals) {
      LongVector digits = decimals.unscaled();
      return digits == null ? null : new Unscaled(digits, decimals.scale());
    }
    return numbers instanceof LongVector integers ? new Unscaled(integers, 0) : null;
  }

  /** Returns the digits of decimals that are held as longs at a given scale, and otherwise null. */
  public static @Nullable LongVector digitsAt(Vector decimals, int scale) {
    return decimals instanceof ObjectVector objects && objects.scale() == scale
        ? objects.unscaled()
        : null;
  }

  /** Returns the same values, which are held as longs if they are decimals that can be. */
  public static Vector compact(ObjectVector objects, Type type) {
    if (type.kind() != Type.Kind.DECIMAL) {
      return objects;
    }
    VectorBuilder builder = new VectorBuilder(type, objects.size());
    builder.addRange(objects, 0, objects.size());
    return builder.build();
  }

  /** Returns 10 to a power from 0 to {@link #MOST_DIGITS}. */
  public static long power(int exponent) {
    return POWERS[exponent];
  }

  /** Returns what {@code BigDecimal.doubleValue} does. */
  public static double toDouble(long digits, int scale) {
    // Of two numbers that doubles hold exactly, the quotient is rounded correctly.
    return digits > -(1L << 52) && digits < 1L << 52 && scale >= 0 && scale <= MOST_DIGITS
        ? (double) digits / (double) POWERS[scale]
        : BigDecimal.valueOf(digits, scale).doubleValue();
  }

  public long[] values() {
    return digits.values();
  }

  public int size() {
    return digits.size();
  }

  /** Returns the bits, without the sign, that the largest of the digits needs. */
  public int bits() {
    long[] values = values();
    long all = 0;
    for (int row = 0, size = size(); row < size; row++) {
      all |= values[row] ^ (values[row] >> 63);
    }
    return Long.SIZE - Long.numberOfLeadingZeros(all);
  }

  /** Returns these numbers at another scale. */
  public @Nullable Unscaled at(int newScale, RoundingMode mode) {
    long shift = (long) newScale - scale;
    if (shift == 0 || Math.abs(shift) > MOST_DIGITS) {
      return shift == 0 ? this : null;
    }
    long factor = POWERS[(int) Math.abs(shift)];
    if (shift > 0 && bits() + LongMath.log2(factor, RoundingMode.CEILING) > SAFE_BITS) {
      return null;
    }
    long[] values = values();
    long[] moved = new long[size()];
    if (shift > 0) {
      for (int row = 0; row < moved.length; row++) {
        moved[row] = values[row] * factor;
      }
    } else {
      for (int row = 0; row < moved.length; row++) {
        moved[row] = LongMath.divide(values[row], factor, mode);
      }
    }
    return new Unscaled(new LongVector(moved, digits.nulls(), moved.length), newScale);
  }

  /** Rounds these numbers half up to a DECIMAL type, if they have no more digits than that. */
  public @Nullable Vector fit(Type type) {
    Unscaled rounded = at(type.scale(), RoundingMode.HALF_UP);
    return rounded == null
            || (type.precision() <= MOST_DIGITS && !rounded.isBelow(POWERS[type.precision()]))
        ? null
        : rounded.vector();
  }

  private boolean isBelow(long limit) {
    boolean certain = bits() < Long.SIZE - 1 - Long.numberOfLeadingZeros(limit);
    long[] values = values();
    for (int row = 0; !certain && row < size(); row++) {
      if ((values[row] >= limit || values[row] <= -limit) && !digits.isNull(row)) {
        return false;
      }
    }
    return true;
  }

  public Vector vector() {
    return ObjectVector.ofUnscaled(digits, scale);
  }
}
