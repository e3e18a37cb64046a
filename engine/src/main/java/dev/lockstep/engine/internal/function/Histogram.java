package dev.lockstep.engine.internal.function;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.StateAccumulator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * HISTOGRAM: a line of JSON for each bin, as {@link PackedRows}. A bin holds the values above one
 * bound and up to the next; other values are not counted.
 */
public final class Histogram extends StateAccumulator<long[]> {
  private final double[] bounds;
  private final boolean normalized;

  private Histogram(double[] bounds, boolean normalized) {
    super(Type.OTHER);
    this.bounds = bounds;
    this.normalized = normalized;
  }

  /** Returns the function for ascending bounds; if normalized, it gives shares and not counts. */
  public static AggregateFunction of(List<Double> bounds, boolean normalized) {
    double[] array = bounds.stream().mapToDouble(bound -> bound + 0.0).toArray();
    return new AggregateFunction(Type.OTHER, () -> new Histogram(array, normalized), false);
  }

  @Override
  protected long[] newState() {
    return new long[bounds.length - 1];
  }

  @Override
  protected void addRow(long[] counts, Batch rows, int row) {
    if (!rows.column(0).isNull(row)) {
      int found = Arrays.binarySearch(bounds, VectorNumbers.at(rows.column(0), row) + 0.0);
      int bin = (found < 0 ? -found - 1 : found) - 1;
      if (bin >= 0 && bin < counts.length) {
        counts[bin]++;
      }
    }
  }

  @Override
  protected void mergeState(long[] counts, long[] later) {
    Arrays.setAll(counts, bin -> counts[bin] + later[bin]);
  }

  @Override
  protected void result(long[] counts, VectorBuilder output) {
    double total = (double) Math.max(1, Arrays.stream(counts).sum());
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (int bin = 0; bin < counts.length; bin++) {
      String line =
          "{\"lower_bin\":%s, \"upper_bin\":%s, \"count\":%s}"
              .formatted(
                  VectorNumbers.withSixDigits(bounds[bin]),
                  VectorNumbers.withSixDigits(bounds[bin + 1]),
                  normalized
                      ? VectorNumbers.withSixDecimals(counts[bin] / total)
                      : Long.toString(counts[bin]));
      rows.add(new @Nullable Object[] {line});
    }
    output.add(new PackedRows(rows));
  }

  @Override
  protected long bytesOf(long[] counts) {
    return Long.BYTES * (counts.length + 2L);
  }
}
