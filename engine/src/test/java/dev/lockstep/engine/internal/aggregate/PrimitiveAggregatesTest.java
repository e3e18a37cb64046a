package dev.lockstep.engine.internal.aggregate;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.key.KeyTable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** The aggregates' loops over longs and doubles, against sorting and {@code BigDecimal}. */
class PrimitiveAggregatesTest {
  private final Random random = new Random(1);

  @Test
  void aSampleGivesTheKeysThatSortingDoes() {
    List<LongUnaryOperator> shapes =
        List.of(
            i -> random.nextLong(),
            i -> i,
            i -> -i,
            i -> random.nextInt(3),
            i -> i % 17 * 1000 + i % 5,
            i -> random.nextBoolean() ? Long.MAX_VALUE : Long.MIN_VALUE,
            i -> 7);
    for (int draw = 0; draw < 140; draw++) {
      long[] keys =
          LongStream.range(0, 1 + random.nextInt(1 << random.nextInt(2, 16)))
              .map(shapes.get(draw % shapes.size()))
              .toArray();
      KeySample sample = new KeySample();
      KeySample later = new KeySample();
      int cut = random.nextInt(keys.length + 1);
      for (int i = 0; i < keys.length; i++) {
        (i < cut ? sample : later).add(keys[i]);
      }
      sample.addAll(later);
      // What was shared stays as it is.
      IntStream.range(0, 300).forEach(later::add);
      Arrays.sort(keys);
      IntToLongFunction ranked = sample.ranked();
      for (int search = 0; search < 8; search++) {
        int rank =
            search % 4 == 1 ? (keys.length - 1) * random.nextInt(2) : random.nextInt(keys.length);
        assertThat(ranked.applyAsLong(rank), is(keys[rank]));
        assertThat(ranked.applyAsLong(Math.max(0, rank - 1)), is(keys[Math.max(0, rank - 1)]));
      }
    }
  }

  @Test
  void longRunsOfDoublesSumExactlyAndHaveTheirExtremes() {
    for (int draw = 0; draw < 20; draw++) {
      double[] values =
          random
              .doubles(random.nextInt(2000, 6000))
              .map(value -> Math.scalb(value - 0.5, random.nextInt(30)))
              .toArray();
      BigDecimal exact =
          Arrays.stream(values).mapToObj(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
      assertThat(
          apply(StandardAggregates.sum(Type.DOUBLE, Type.DOUBLE), values), is(exact.doubleValue()));
      assertThat(
          apply(StandardAggregates.avg(Type.DOUBLE, Type.DOUBLE), values),
          is(exact.doubleValue() / values.length));
      assertThat(
          apply(StandardAggregates.max(Type.DOUBLE), values),
          is(Arrays.stream(values).max().orElseThrow()));
      values[random.nextInt(values.length)] = Double.NaN;
      assertThat(apply(StandardAggregates.max(Type.DOUBLE), values), is(Double.NaN));
      assertThat(
          apply(StandardAggregates.min(Type.DOUBLE), values),
          is(Arrays.stream(values).sorted().toArray()[0]));
    }
    double[] alternating =
        IntStream.range(0, 4096).mapToDouble(i -> i % 2 == 0 ? 1e308 : -1e308).toArray();
    assertThat(apply(StandardAggregates.sum(Type.DOUBLE, Type.DOUBLE), alternating), is(0.0));
  }

  private static @Nullable Object apply(AggregateFunction function, double[] values) {
    return function.apply(new Batch(values.length, new DoubleVector(values, null, values.length)));
  }

  @Test
  void decimalsMayComeAsLongsAndAsObjects() {
    Type type = Type.decimal(38, 3);
    for (int draw = 0; draw < 100; draw++) {
      List<BigDecimal> all = new ArrayList<>();
      List<Batch> batches = new ArrayList<>();
      for (int batch = random.nextInt(1, 6); batch > 0; batch--) {
        int bits = List.of(3, 40, 59, 59, 64, 90).get(random.nextInt(draw % 2 == 0 ? 4 : 6));
        BatchBuilder rows = new BatchBuilder(List.of(type), 1);
        for (int row = random.nextInt(1, 60); row > 0; row--) {
          all.add(new BigDecimal(new BigInteger(bits, random).subtract(BigInteger.TWO), 3));
          rows.addRow(all.get(all.size() - 1));
        }
        rows.addRow((Object) null);
        batches.add(rows.build());
      }
      BigDecimal sum = all.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
      Collections.sort(all);
      assertThat(inParts(StandardAggregates.sum(type, type), batches), is(sum));
      assertThat(
          inParts(StandardAggregates.avg(type, Type.DOUBLE), batches),
          is(sum.divide(BigDecimal.valueOf(all.size()), MathContext.DECIMAL128).doubleValue()));
      assertThat(inParts(StandardAggregates.min(type), batches), is(all.get(0)));
      assertThat(inParts(StandardAggregates.max(type), batches), is(all.get(all.size() - 1)));
      assertThat(
          inParts(OrderStatistics.of(type, type, values -> values.get(values.size() / 3)), batches),
          is(all.get(all.size() / 3)));
      KeyTable keys = new KeyTable(List.of(type));
      for (Batch batch : batches) {
        int[] ids = new int[batch.size()];
        keys.add(batch, ids);
        Vector again = keys.keys(ids, ids.length).column(0);
        IntStream.range(0, ids.length)
            .forEach(row -> assertThat(again.get(row), is(batch.column(0).get(row))));
      }
      assertThat((long) keys.size(), is(all.stream().distinct().count() + 1));
    }
  }

  @Test
  void distinctValuesFollowTheirGroupsThroughMergesAndResets() {
    Accumulator sums =
        new Aggregation(StandardAggregates.sum(Type.BIGINT, Type.BIGINT), List.of(0), -1, true)
            .newAccumulator(List.of(Type.BIGINT));
    List<Set<Long>> expected = Stream.<Set<Long>>generate(HashSet::new).limit(8).toList();
    sums.ensureCapacity(8);
    for (int step = 0; step < 600; step++) {
      long[] values = random.longs(random.nextInt(1, 200), 0, 1000).toArray();
      int[] groups = random.ints(values.length, 0, 8).toArray();
      int from = random.nextInt(values.length);
      sums.add(
          new Batch(values.length, new LongVector(values, null, values.length)),
          from,
          values.length,
          groups);
      IntStream.range(from, values.length)
          .forEach(row -> expected.get(groups[row]).add(values[row]));
      int first = random.nextInt(6);
      sums.merge(sums, new int[] {first, first + 1}, new int[] {first + 1, first + 2}, step % 3);
      IntStream.range(first, first + step % 3)
          .forEach(group -> expected.get(group + 1).addAll(expected.get(group)));
      int emptied = random.nextInt(8);
      sums.reset(emptied, emptied + 1);
      expected.get(emptied).clear();
      int group = random.nextInt(8);
      assertThat(
          sums.results(new int[] {group}, 1).get(0),
          is(expected.get(group).stream().reduce(Long::sum).orElse(null)));
    }
    assertThat(sums.bytes(), lessThan(1L << 20));
  }

  /** Adds each batch to an accumulator of its own, by either method, and merges them. */
  private @Nullable Object inParts(AggregateFunction function, List<Batch> batches) {
    Accumulator total = function.newAccumulator();
    total.ensureCapacity(1);
    for (Batch batch : batches) {
      Accumulator part = random.nextBoolean() ? total : function.newAccumulator();
      part.ensureCapacity(1);
      if (random.nextBoolean()) {
        part.add(batch, 0, batch.size(), 0);
      } else {
        part.add(batch, 0, batch.size(), new int[batch.size()]);
      }
      if (part != total) {
        total.merge(part, new int[1], new int[1], 1);
      }
    }
    return total.results(new int[1], 1).get(0);
  }
}
