package dev.lockstep.engine.internal.aggregate;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.is;

import com.google.common.primitives.Ints;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds the aggregates of many ranges at once to those of each range's own values. */
class RowRangesTest {
  private static final int RANGES = 60;

  private final Random random = new Random(7);

  @Test
  void everyRangeHasItsOwnCountSumAndExtremes() {
    List<DoubleSupplier> kinds =
        List.of(
            () -> random.nextInt(50_000) / 100.0,
            () -> random.nextInt(5) - 2,
            () -> random.nextGaussian() * 1e-3);
    for (int round = 0; round < 150; round++) {
      Drawn drawn = draw(random.nextInt(700), kinds.get(round % kinds.size()));
      Vector counts = results(StandardAggregates.count(), drawn);
      Vector sums = results(StandardAggregates.sum(Type.DOUBLE, Type.DOUBLE), drawn);
      Vector least = results(StandardAggregates.min(Type.DOUBLE), drawn);
      Vector most = results(StandardAggregates.max(Type.DOUBLE), drawn);
      for (int range = 0; range < RANGES; range++) {
        List<Double> values = drawn.values(range);
        assertThat(counts.get(range), is((long) values.size()));
        assertThat(least.get(range), is(values.isEmpty() ? null : Collections.min(values)));
        assertThat(most.get(range), is(values.isEmpty() ? null : Collections.max(values)));
        assertThat(sums.isNull(range), is(values.isEmpty()));
        if (!values.isEmpty()) {
          double exact =
              values.stream().map(BigDecimal::new).reduce(BigDecimal::add).get().doubleValue();
          assertThat((Double) sums.get(range), closeTo(exact, Math.ulp(exact)));
        }
      }
    }
  }

  @Test
  void aSumIsNotSubtractedWhereOtherRowsWouldLeaveATrace() {
    AggregateFunction sum = StandardAggregates.sum(Type.DOUBLE, Type.DOUBLE);
    for (double outlier : new double[] {1e200, Double.POSITIVE_INFINITY, Double.NaN}) {
      double[] values = {outlier, 1e100, 0.1, 0.2};
      RowRanges lastTwo =
          new RowRanges(new int[] {0, 1, 2, 3}, 4, new int[] {2}, new int[] {4}, 1, false);
      Accumulator accumulator = sum.newAccumulator();
      accumulator.ensureCapacity(1);
      Batch rows = new Batch(4, new DoubleVector(values, null, 4));
      assertThat(accumulator.setRanges(rows, lastTwo), is(false));
    }
  }

  private record Drawn(DoubleVector column, RowRanges ranges) {
    List<Double> values(int range) {
      List<Double> values = new ArrayList<>();
      for (int place = ranges.from()[range]; place < ranges.to()[range]; place++) {
        if (!column.isNull(ranges.rows()[place])) {
          values.add(column.values()[ranges.rows()[place]]);
        }
      }
      return values;
    }
  }

  private Drawn draw(int size, DoubleSupplier kind) {
    double[] values = new double[size];
    boolean[] nulls = random.nextBoolean() ? new boolean[size] : null;
    for (int row = 0; row < size; row++) {
      values[row] = kind.getAsDouble();
      if (nulls != null) {
        nulls[row] = random.nextInt(3) == 0;
      }
    }
    List<Integer> order = new ArrayList<>(IntStream.range(0, size).boxed().toList());
    Collections.shuffle(order, random);
    int longest = 1 << random.nextInt(11);
    int[] from = random.ints(RANGES, 0, size + 1).toArray();
    int[] to = IntStream.of(from).map(f -> Math.min(size, f + random.nextInt(longest))).toArray();
    return new Drawn(
        new DoubleVector(values, nulls, size),
        new RowRanges(Ints.toArray(order), size, from, to, RANGES, false));
  }

  private static Vector results(AggregateFunction function, Drawn drawn) {
    Accumulator accumulator = function.newAccumulator();
    accumulator.ensureCapacity(RANGES);
    Batch rows = new Batch(drawn.ranges().size(), drawn.column());
    assertThat(accumulator.setRanges(rows, drawn.ranges()), is(true));
    return accumulator.results(IntStream.range(0, RANGES).toArray(), RANGES);
  }
}
