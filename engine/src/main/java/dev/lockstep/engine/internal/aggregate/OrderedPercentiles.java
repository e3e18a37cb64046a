package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * PERCENTILE_CONT and PERCENTILE_DISC, over rows of a fraction and a value, sorted by the value.
 */
public final class OrderedPercentiles {
  private OrderedPercentiles() {}

  /** Returns the first value at or after the fraction of the values. */
  public static @Nullable Object discrete(Batch rows) {
    List<Object> values = present(rows.column(1));
    if (values.isEmpty()) {
      return null;
    }
    BigDecimal rank = fraction(rows).multiply(BigDecimal.valueOf(values.size()));
    return values.get(Math.max(0, rank.setScale(0, RoundingMode.CEILING).intValue() - 1));
  }

  /** Interpolates between the two nearest values, and returns a stored value of the given type. */
  public static @Nullable Object continuous(Batch rows, Type type) {
    List<Object> values = present(rows.column(1));
    if (values.isEmpty()) {
      return null;
    }
    BigDecimal rank = fraction(rows).multiply(BigDecimal.valueOf(values.size() - 1L));
    BigDecimal share = rank.remainder(BigDecimal.ONE);
    Number low = (Number) values.get(rank.intValue());
    Number high = (Number) values.get(rank.intValue() + share.signum());
    if (type.storage() == Type.Storage.DOUBLE) {
      return low.equals(high)
          ? low.doubleValue()
          : low.doubleValue() + share.doubleValue() * (high.doubleValue() - low.doubleValue());
    }
    BigDecimal exact =
        decimal(low)
            .add(share.multiply(decimal(high).subtract(decimal(low))))
            .setScale(type.scale(), RoundingMode.HALF_UP);
    return type.storage() == Type.Storage.LONG ? (Object) exact.longValue() : exact;
  }

  private static List<Object> present(Vector column) {
    List<Object> values = new ArrayList<>();
    for (int row = 0; row < column.size(); row++) {
      Object value = column.get(row);
      if (value != null) {
        values.add(value);
      }
    }
    return values;
  }

  private static BigDecimal fraction(Batch rows) {
    if (rows.column(0).get(0) instanceof Number number
        && number.doubleValue() >= 0
        && number.doubleValue() <= 1) {
      return decimal(number);
    }
    throw new LockstepException(
        Code.INVALID_VALUE, "A percentile is a fraction from 0 to 1, not " + rows.column(0).get(0));
  }

  private static BigDecimal decimal(Number number) {
    return new BigDecimal(number.toString());
  }
}
