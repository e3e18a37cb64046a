package dev.lockstep.engine.internal.function;

import com.tdunning.math.stats.MergingDigest;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.StateAccumulator;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * PERCENTILE, which keeps every value, and APERCENTILE, which moves to a t-digest once a group has
 * more than a few. Exact percentiles are linear between the two nearest ranks.
 */
public final class PercentileAccumulator extends StateAccumulator<PercentileAccumulator.Sample> {
  private static final int MOST_EXACT_VALUES = 1024;
  private static final double COMPRESSION = 500;
  private static final int DIGEST_BYTES = 160_000;

  private final List<Double> percents;
  private final int mostValues;

  /** Values, of which some may have gone into a digest. */
  protected static final class Sample {
    private double[] values = new double[4];
    private int size;
    private @Nullable MergingDigest digest;

    private MergingDigest digestAll() {
      if (digest == null) {
        digest = new MergingDigest(COMPRESSION);
      }
      for (int i = 0; i < size; i++) {
        digest.add(values[i]);
      }
      size = 0;
      return digest;
    }
  }

  private PercentileAccumulator(List<Double> percents, int mostValues) {
    super(typeOf(percents));
    this.percents = percents;
    this.mostValues = mostValues;
  }

  /** Returns the exact function. Several percents give a list, as text. */
  public static AggregateFunction exact(List<Double> percents) {
    return new AggregateFunction(
        typeOf(percents), () -> new PercentileAccumulator(percents, Integer.MAX_VALUE), false);
  }

  /** Returns the estimate, which leaves out infinities and NaN. */
  public static AggregateFunction approximate(double percent) {
    return new AggregateFunction(
        Type.DOUBLE, () -> new PercentileAccumulator(List.of(percent), MOST_EXACT_VALUES), false);
  }

  private static Type typeOf(List<Double> percents) {
    return percents.size() == 1 ? Type.DOUBLE : Type.TEXT;
  }

  @Override
  protected Sample newState() {
    return new Sample();
  }

  @Override
  protected void addRow(Sample sample, Batch rows, int row) {
    if (!rows.column(0).isNull(row)) {
      double value = VectorNumbers.at(rows.column(0), row);
      if (mostValues != MOST_EXACT_VALUES || Double.isFinite(value)) {
        add(sample, value);
      }
    }
  }

  private void add(Sample sample, double value) {
    if (sample.size == mostValues) {
      sample.digestAll();
    } else if (sample.size == sample.values.length) {
      sample.values = Arrays.copyOf(sample.values, 2 * sample.size);
    }
    sample.values[sample.size++] = value;
  }

  @Override
  protected void mergeState(Sample sample, Sample later) {
    if (later.digest != null) {
      sample.digestAll().add(later.digest);
    }
    for (int i = 0; i < later.size; i++) {
      add(sample, later.values[i]);
    }
  }

  @Override
  protected void result(Sample sample, VectorBuilder output) {
    if (sample.digest != null) {
      output.addDouble(sample.digestAll().quantile(percents.get(0) / 100));
      return;
    }
    if (sample.size == 0) {
      output.addNull();
      return;
    }
    Arrays.sort(sample.values, 0, sample.size);
    if (percents.size() == 1) {
      output.addDouble(percentile(sample, percents.get(0)));
    } else {
      output.addText(
          percents.stream()
              .map(percent -> VectorNumbers.withSixDecimals(percentile(sample, percent)))
              .collect(Collectors.joining(", ", "[", "]")));
    }
  }

  private static double percentile(Sample sorted, double percent) {
    double rank = percent * (sorted.size - 1) / 100;
    int below = (int) rank;
    double low = sorted.values[below];
    double high = sorted.values[Math.min(below + 1, sorted.size - 1)];
    return rank == below || low == high ? low : low + (high - low) * (rank - below);
  }

  @Override
  protected long bytesOf(Sample sample) {
    return (long) Double.BYTES * (sample.values.length + 6)
        + (sample.digest == null ? 0 : DIGEST_BYTES);
  }
}
