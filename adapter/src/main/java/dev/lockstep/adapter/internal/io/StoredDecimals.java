package dev.lockstep.adapter.internal.io;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;

/** The digits with which binary formats store a decimal. */
public final class StoredDecimals {
  private StoredDecimals() {}

  /** Returns a value's digits at its column's scale, and fails if they are too many. */
  public static BigInteger digits(BigDecimal value, String column, Type type) {
    BigDecimal scaled = value.setScale(type.scale(), RoundingMode.HALF_UP);
    if (scaled.precision() > type.precision()) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "%s in the column %s is out of range for %s"
              .formatted(value.toPlainString(), Values.quote(column), type));
    }
    return scaled.unscaledValue();
  }

  /**
   * Returns the value of some big-endian digits. Wider columns than ours seldom use their width.
   */
  public static BigDecimal value(byte[] bytes, int from, int length, Type type) {
    BigDecimal value = new BigDecimal(new BigInteger(bytes, from, length), type.scale());
    if (value.precision() > type.precision()) {
      throw new MalformedFile(value.toPlainString() + " has too many digits for " + type);
    }
    return value;
  }
}
