package dev.lockstep.adapter.internal.parquet;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.Values;
import java.util.Arrays;
import org.apache.parquet.format.Statistics;

/** Finds the least and the greatest value of a column chunk, and counts its NULLs. */
final class ChunkStatistics {
  /** Longer strings would swell the footer, and seldom prune anything. */
  private static final int LONGEST_BOUND = 256;

  private ChunkStatistics() {}

  static Statistics of(StoredColumn column, Vector vector) {
    int nulls = 0;
    int least = -1;
    int greatest = -1;
    for (int row = 0; row < vector.size(); row++) {
      if (vector.isNull(row)) {
        nulls++;
      } else if (column.isOrdered()) {
        least = least < 0 || compare(column, vector, row, least) < 0 ? row : least;
        greatest = greatest < 0 || compare(column, vector, row, greatest) > 0 ? row : greatest;
      }
    }
    Statistics statistics = new Statistics().setNull_count(nulls);
    if (least < 0) {
      return statistics;
    }
    if (vector instanceof DoubleVector doubles) {
      double low = doubles.values()[least];
      double high = doubles.values()[greatest];
      // Readers disagree on where NaN sorts; and the format wants zeros signed outwards.
      double[] bounds = {low == 0 ? -0.0 : low, high == 0 ? 0.0 : high};
      return Double.isNaN(high)
          ? statistics
          : bound(statistics, column, new DoubleVector(bounds, null, 2), 0, 1);
    }
    return bound(statistics, column, vector, least, greatest);
  }

  private static int compare(StoredColumn column, Vector vector, int row, int other) {
    if (vector instanceof LongVector longs) {
      return Long.compare(longs.values()[row], longs.values()[other]);
    }
    if (vector instanceof DoubleVector doubles) {
      return Values.compare(doubles.values()[row], doubles.values()[other]);
    }
    return Values.compare(
        requireNonNull(vector.get(row)), requireNonNull(vector.get(other)), column.type());
  }

  private static Statistics bound(
      Statistics statistics, StoredColumn column, Vector vector, int least, int greatest) {
    byte[] low = encode(column, vector, least);
    byte[] high = encode(column, vector, greatest);
    return Math.max(low.length, high.length) > LONGEST_BOUND
        ? statistics
        : statistics
            .setMin_value(low)
            .setMax_value(high)
            .setIs_min_value_exact(true)
            .setIs_max_value_exact(true);
  }

  private static byte[] encode(StoredColumn column, Vector vector, int row) {
    PageOutput output = new PageOutput();
    column.write(vector, row, output);
    return Arrays.copyOfRange(output.bytes(), column.isString() ? Integer.BYTES : 0, output.size());
  }
}
