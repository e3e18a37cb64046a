package dev.lockstep.engine.internal.function;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.time.Values;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The interpolated quantile of numbers, each of which counts as often as its weight says. */
public final class WeightedQuantile {
  private WeightedQuantile() {}

  /** Returns the function of a number and a whole weight; rows that lack either are left out. */
  public static AggregateFunction of(double fraction, List<Type> arguments, Type result) {
    return AggregateFunction.buffered(
        result,
        arguments,
        rows -> Values.cast(quantile(rows, fraction), Type.DOUBLE, result, ZoneOffset.UTC));
  }

  private static @Nullable Double quantile(Batch rows, double fraction) {
    NavigableMap<Double, Long> weights = new TreeMap<>();
    long total = 0;
    for (int row = 0; row < rows.size(); row++) {
      if (!rows.column(0).isNull(row) && !rows.column(1).isNull(row)) {
        long weight = VectorNumbers.longAt(rows.column(1), row);
        total = LongMath.saturatedAdd(total, weight);
        if (weight < 0 || total == Long.MAX_VALUE) {
          throw new LockstepException(
              LockstepException.Code.INVALID_VALUE,
              "The weights of a quantile cannot be negative, or add up to more than a BIGINT");
        }
        weights.merge(VectorNumbers.at(rows.column(0), row), weight, Long::sum);
      }
    }
    if (total == 0) {
      return null;
    }
    double place = fraction * (total - 1);
    long rank = Math.min(total - 1, (long) place);
    double below = valueAt(weights, rank);
    return place == rank
        ? below
        : below + (valueAt(weights, Math.min(total - 1, rank + 1)) - below) * (place - rank);
  }

  private static double valueAt(NavigableMap<Double, Long> weights, long rank) {
    long passed = 0;
    for (Map.Entry<Double, Long> entry : weights.entrySet()) {
      passed += entry.getValue();
      if (passed > rank) {
        return entry.getKey();
      }
    }
    return weights.lastKey();
  }
}
