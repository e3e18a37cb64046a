package dev.lockstep.engine.internal.function;

import com.tdunning.math.stats.MergingDigest;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.OrderStatistics;
import dev.lockstep.engine.internal.aggregate.SortedValues;
import dev.lockstep.engine.internal.aggregate.StateAccumulator;
import dev.lockstep.engine.internal.time.Values;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Quantiles in bounded memory: exact while a group has few values, and then from a t-digest. They
 * leave out infinities and NaN, which a digest cannot hold.
 */
public final class QuantileEstimate extends StateAccumulator<QuantileEstimate.Sample> {
  private static final int MOST_EXACT_VALUES = 1024;
  private static final double COMPRESSION = 500;
  private static final int DIGEST_BYTES = 160_000;

  private final double fraction;
  private final Type type;
  private final Function<SortedValues, Object> exact;

  /** Values, of which some may have gone into a digest. */
  protected static final class Sample implements SortedValues {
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

    @Override
    public int size() {
      return size;
    }

    @Override
    public Object get(int rank) {
      return values[rank];
    }
  }

  private QuantileEstimate(double fraction, Type type, Function<SortedValues, Object> exact) {
    super(type);
    this.type = type;
    this.fraction = fraction;
    this.exact = exact;
  }

  /**
   * Returns a function of numbers, whose result is cast to a type. Over a moving frame, whose rows
   * are at hand, it is exact.
   *
   * @param discrete whether the exact result is one of the values, rather than between two
   */
  public static AggregateFunction of(double fraction, boolean discrete, Type type) {
    Function<SortedValues, Object> exact =
        values ->
            typed(
                discrete
                    ? ((Number) OrderStatistics.discrete(values, fraction)).doubleValue()
                    : OrderStatistics.continuous(values, fraction),
                type);
    return new AggregateFunction(
        type,
        () -> new QuantileEstimate(fraction, type, exact),
        false,
        (rows, execution) ->
            OrderStatistics.rolling(type, exact).over(finite(rows.column(0)), execution));
  }

  private static Object typed(Object estimate, Type type) {
    return Objects.requireNonNull(Values.cast(estimate, Type.DOUBLE, type, ZoneOffset.UTC));
  }

  private static Batch finite(Vector numbers) {
    VectorBuilder doubles = new VectorBuilder(Type.DOUBLE, numbers.size());
    for (int row = 0; row < numbers.size(); row++) {
      if (counts(numbers, row)) {
        doubles.addDouble(VectorNumbers.at(numbers, row));
      } else {
        doubles.addNull();
      }
    }
    return new Batch(numbers.size(), doubles.build());
  }

  private static boolean counts(Vector numbers, int row) {
    return !numbers.isNull(row) && Double.isFinite(VectorNumbers.at(numbers, row));
  }

  @Override
  protected Sample newState() {
    return new Sample();
  }

  @Override
  protected void addRow(Sample sample, Batch rows, int row) {
    if (counts(rows.column(0), row)) {
      add(sample, VectorNumbers.at(rows.column(0), row));
    }
  }

  private static void add(Sample sample, double value) {
    if (sample.size == MOST_EXACT_VALUES) {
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
      output.add(typed(sample.digestAll().quantile(fraction), type));
    } else {
      Arrays.sort(sample.values, 0, sample.size);
      output.add(sample.size == 0 ? null : exact.apply(sample));
    }
  }

  @Override
  protected long bytesOf(Sample sample) {
    return (long) Double.BYTES * (sample.values.length + 6)
        + (sample.digest == null ? 0 : DIGEST_BYTES);
  }
}
