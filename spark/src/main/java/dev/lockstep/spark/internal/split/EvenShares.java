package dev.lockstep.spark.internal.split;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.Arrays;

/** Cuts a line of weighted positions into parts of about the same weight. */
public final class EvenShares {
  private EvenShares() {}

  /** Returns the ascending, distinct positions at which the second and later parts begin. */
  public static Batch cuts(RowOrder order, Batch positions, double[] weights, int partitions) {
    int[] cuts = new int[partitions - 1];
    int count = 0;
    int previous = -1;
    double left = Arrays.stream(weights).sum();
    double filled = 0;
    for (int row : order.sort(positions, () -> {})) {
      if (count < cuts.length
          && filled + weights[row] / 2 > left / (partitions - count)
          && previous >= 0
          && order.compare(positions, previous, positions, row) != 0) {
        cuts[count++] = row;
        left -= filled;
        filled = 0;
      }
      filled += weights[row];
      previous = row;
    }
    return positions.gather(cuts, count);
  }
}
