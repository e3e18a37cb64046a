package dev.lockstep.engine.internal.expression;

import com.google.common.math.LongMath;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Expression;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** Finds the value on the line between two others. */
public final class LinearInterpolation {
  private LinearInterpolation() {}

  /**
   * Returns the function of a time, an earlier time and its value, and a later time and its value.
   * The times have one type, and the values another.
   */
  public static Expression of(List<Expression> operands) {
    Type type = operands.get(2).type();
    VectorCall.Kernel kernel =
        (vectors, size) -> {
          long[] times = VectorCall.longs(vectors[0]);
          long[] earlier = VectorCall.longs(vectors[1]);
          long[] later = VectorCall.longs(vectors[3]);
          VectorBuilder output = new VectorBuilder(type, size);
          for (int row = 0; row < size; row++) {
            if (vectors[0].isNull(row) || vectors[1].isNull(row) || vectors[3].isNull(row)) {
              output.addNull();
            } else if (earlier[row] == later[row]) {
              output.addFrom(vectors[2], row);
            } else {
              long passed = times[row] - earlier[row];
              add(
                  type,
                  vectors[2],
                  row,
                  vectors[4],
                  row,
                  passed,
                  later[row] - earlier[row],
                  output);
            }
          }
          return output.build();
        };
    return VectorCall.of(type, kernel, operands.toArray(Expression[]::new));
  }

  /**
   * Adds the value after a part of the distance between two. Whole numbers are cut towards zero,
   * and decimals rounded. What is no number has no values in between.
   */
  public static void add(
      Type type,
      Vector start,
      int startRow,
      Vector end,
      int endRow,
      long passed,
      long distance,
      VectorBuilder output) {
    if (start.isNull(startRow) || end.isNull(endRow)) {
      output.addNull();
    } else if (start instanceof DoubleVector doubles) {
      double from = doubles.values()[startRow];
      double value = from + (VectorCall.doubles(end)[endRow] - from) * ((double) passed / distance);
      output.addDouble(type.kind() == Type.Kind.REAL ? (float) value : value);
    } else if (start instanceof LongVector longs) {
      output.addLong(
          between(longs.values()[startRow], VectorCall.longs(end)[endRow], passed, distance));
    } else if (start.get(startRow) instanceof BigDecimal from
        && end.get(endRow) instanceof BigDecimal to) {
      output.add(between(from, to, passed, distance, type.scale(), RoundingMode.HALF_UP));
    } else {
      output.addNull();
    }
  }

  private static long between(long from, long to, long passed, long distance) {
    long left = LongMath.saturatedMultiply(from, distance - passed);
    long right = LongMath.saturatedMultiply(to, passed);
    if (Math.abs(left >> 2) < Long.MAX_VALUE >> 3 && Math.abs(right >> 2) < Long.MAX_VALUE >> 3) {
      return (left + right) / distance;
    }
    BigDecimal start = BigDecimal.valueOf(from);
    return between(start, BigDecimal.valueOf(to), passed, distance, 0, RoundingMode.DOWN)
        .longValue();
  }

  private static BigDecimal between(
      BigDecimal from, BigDecimal to, long passed, long distance, int scale, RoundingMode mode) {
    return from.multiply(BigDecimal.valueOf(distance - passed))
        .add(to.multiply(BigDecimal.valueOf(passed)))
        .divide(BigDecimal.valueOf(distance), scale, mode);
  }
}
