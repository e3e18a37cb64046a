package dev.lockstep.adapter.internal.scan;

import com.google.common.math.BigIntegerMath;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.Expression;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * A comparison of a time column with a TIMESTAMP that is the same for every row.
 *
 * @param isLower whether the column must be after the value, rather than before it
 */
public record TimeBound(Expression value, boolean isLower, boolean isInclusive) {
  private static final TimeRange NONE = new TimeRange(0, -1);
  private static final BigInteger MIN = BigInteger.valueOf(Long.MIN_VALUE);
  private static final BigInteger MAX = BigInteger.valueOf(Long.MAX_VALUE);

  /** Returns exactly the times, of a column with the given digits, that pass against a value. */
  TimeRange range(@Nullable Long ticks, int digits) {
    if (ticks == null) {
      return NONE;
    }
    BigInteger edge =
        BigIntegerMath.divide(
            BigInteger.valueOf(ticks).multiply(BigInteger.TEN.pow(digits)),
            BigInteger.TEN.pow(value.type().precision()),
            isLower == isInclusive ? RoundingMode.CEILING : RoundingMode.FLOOR);
    if (!isInclusive) {
      edge = isLower ? edge.add(BigInteger.ONE) : edge.subtract(BigInteger.ONE);
    }
    BigInteger first = isLower ? edge.max(MIN) : MIN;
    BigInteger last = isLower ? MAX : edge.min(MAX);
    return first.compareTo(last) > 0 ? NONE : new TimeRange(first.longValue(), last.longValue());
  }
}
