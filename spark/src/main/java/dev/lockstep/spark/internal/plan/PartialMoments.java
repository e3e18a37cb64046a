package dev.lockstep.spark.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Combines a group's parts, each a row with a count, a sum and perhaps a population's variance. */
final class PartialMoments {
  private PartialMoments() {}

  static @Nullable Double mean(Batch parts) {
    long count = count(parts);
    return count == 0 ? null : filled(parts).mapToDouble(row -> value(parts, 1, row)).sum() / count;
  }

  static @Nullable Double variance(Batch parts, boolean sample, boolean root) {
    long divisor = count(parts) - (sample ? 1 : 0);
    if (divisor <= 0) {
      return null;
    }
    double mean = requireNonNull(mean(parts));
    double squares =
        filled(parts)
            .mapToDouble(
                row -> {
                  long count = count(parts, row);
                  double distance = value(parts, 1, row) / count - mean;
                  return count * (value(parts, 2, row) + distance * distance);
                })
            .sum();
    return root ? Math.sqrt(squares / divisor) : squares / divisor;
  }

  private static IntStream filled(Batch parts) {
    return IntStream.range(0, parts.size()).filter(row -> count(parts, row) > 0);
  }

  private static long count(Batch parts) {
    return filled(parts).mapToLong(row -> count(parts, row)).sum();
  }

  private static long count(Batch parts, int row) {
    return ((LongVector) parts.column(0)).values()[row];
  }

  private static double value(Batch parts, int column, int row) {
    return ((DoubleVector) parts.column(column)).values()[row];
  }
}
