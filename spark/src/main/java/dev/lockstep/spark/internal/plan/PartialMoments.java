package dev.lockstep.spark.internal.plan;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Combines a group's parts: rows of a count and a sum, or of a count, a mean and a variance. */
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
    double seen = 0;
    double mean = 0;
    double squares = 0;
    for (int row : filled(parts).toArray()) {
      double count = (double) count(parts, row);
      double share = count / (seen + count);
      double distance = value(parts, 1, row) - mean;
      squares += count * value(parts, 2, row) + seen * share * distance * distance;
      mean += distance * share;
      seen += count;
    }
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
