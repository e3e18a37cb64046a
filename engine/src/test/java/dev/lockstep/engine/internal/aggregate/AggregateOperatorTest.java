package dev.lockstep.engine.internal.aggregate;

import static dev.lockstep.engine.internal.TestRows.DECIMAL;
import static dev.lockstep.engine.internal.TestRows.NUMBER;
import static dev.lockstep.engine.internal.TestRows.REAL;
import static dev.lockstep.engine.internal.TestRows.TEXT;
import static dev.lockstep.engine.internal.TestRows.TIME;
import static dev.lockstep.engine.internal.TestRows.TYPES;
import static dev.lockstep.engine.internal.TestRows.WIDE;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.emptyArray;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.TestRows;
import dev.lockstep.engine.internal.sort.SortKey;
import dev.lockstep.engine.internal.sort.SortOperator;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** GROUP BY on any number of threads, in memory and on disk, against plain collections. */
class AggregateOperatorTest {
  private static final List<Aggregation> CALLS =
      List.of(
          new Aggregation(StandardAggregates.count(), List.of()),
          new Aggregation(StandardAggregates.count(), List.of(TEXT), -1, true),
          new Aggregation(StandardAggregates.sum(Type.DOUBLE, Type.DOUBLE), List.of(REAL)),
          new Aggregation(StandardAggregates.avg(Type.BIGINT, Type.BIGINT), List.of(WIDE)),
          new Aggregation(StandardAggregates.max(Type.BIGINT), List.of(WIDE)),
          new Aggregation(StandardAggregates.min(Type.DOUBLE), List.of(REAL)),
          new Aggregation(StandardAggregates.max(Type.TEXT), List.of(TEXT)),
          new Aggregation(StandardAggregates.anyValue(TYPES.get(DECIMAL)), List.of(DECIMAL)));

  private static List<@Nullable Object> naive(List<List<@Nullable Object>> rows) {
    List<Double> reals = present(rows, REAL, Double.class);
    List<Long> wide = present(rows, WIDE, Long.class);
    List<String> texts = present(rows, TEXT, String.class);
    BigInteger sum =
        wide.stream().map(BigInteger::valueOf).reduce(BigInteger.ZERO, BigInteger::add);
    List<@Nullable Object> results = new ArrayList<>();
    results.add((long) rows.size());
    results.add(texts.stream().distinct().count());
    results.add(reals.stream().reduce(Double::sum).orElse(null));
    results.add(wide.isEmpty() ? null : sum.divide(BigInteger.valueOf(wide.size())).longValue());
    results.add(wide.stream().max(Comparator.naturalOrder()).orElse(null));
    results.add(reals.stream().min(Comparator.naturalOrder()).orElse(null));
    results.add(texts.stream().max(Comparator.naturalOrder()).orElse(null));
    results.add(present(rows, DECIMAL, BigDecimal.class).stream().findFirst().orElse(null));
    return results;
  }

  private static <T> List<T> present(List<List<@Nullable Object>> rows, int column, Class<T> type) {
    return rows.stream()
        .map(row -> row.get(column))
        .filter(Objects::nonNull)
        .map(type::cast)
        .toList();
  }

  private static List<List<@Nullable Object>> naive(
      List<List<@Nullable Object>> rows, List<Integer> keys) {
    Map<List<@Nullable Object>, List<List<@Nullable Object>>> groups = new LinkedHashMap<>();
    if (keys.isEmpty()) {
      groups.put(List.of(), new ArrayList<>());
    }
    for (List<@Nullable Object> row : rows) {
      groups
          .computeIfAbsent(keys.stream().map(row::get).toList(), key -> new ArrayList<>())
          .add(row);
    }
    List<List<@Nullable Object>> results = new ArrayList<>();
    groups.forEach(
        (key, members) -> {
          List<@Nullable Object> result = new ArrayList<>(key);
          result.addAll(naive(members));
          results.add(result);
        });
    return results;
  }

  @Test
  void givesTheSameGroupsInTheSameOrderHoweverItRuns(@TempDir Path temp) {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      TestRows table = new TestRows(random, random.nextInt(300), 1 + random.nextInt(20));
      List<Integer> keys = random.ints(random.nextInt(3), 0, WIDE).distinct().boxed().toList();
      Operator input = table;
      int ascending = keys.contains(TIME) ? TIME : -1;
      if (!keys.isEmpty() && random.nextInt(3) == 0) {
        ascending = keys.get(0);
        input = new SortOperator(table, List.of(SortKey.ascending(ascending)));
      }
      Execution execution = TestRows.execution(random, temp);
      assertThat(
          "seed " + seed,
          TestRows.read(
              new AggregateOperator(input, new GroupBySpec(TYPES, keys, CALLS), ascending),
              execution),
          is(naive(TestRows.read(input, execution), keys)));
      assertThat(execution.memory().used(), is(0L));
      assertThat(table.openReaders(), is(0));
    }
    assertThat(temp.toFile().list(), emptyArray());
  }

  @Test
  void keepsTheNullsOfAnAscendingKeyTogether(@TempDir Path temp) {
    TestRows table = new TestRows(new Random(1), 100, 1);
    Operator groups =
        new AggregateOperator(table, new GroupBySpec(TYPES, List.of(NUMBER), CALLS), NUMBER);
    assertThat(
        TestRows.read(groups, TestRows.execution(1, 3, 1 << 20, temp)),
        is(naive(table.rows(), List.of(NUMBER))));
  }

  @Test
  void namesTheLimitWhenOneGroupOutgrowsIt(@TempDir Path temp) {
    TestRows table = new TestRows(new Random(1), 20_000, 1_000_000);
    Operator groups = new AggregateOperator(table, new GroupBySpec(TYPES, List.of(), CALLS), -1);
    Execution execution = TestRows.execution(2, 1024, 1000, temp);
    LockstepException error =
        assertThrows(LockstepException.class, () -> TestRows.read(groups, execution));
    assertThat(error.getMessage(), containsString("memory limit of 1000 bytes; raise memoryLimit"));
    assertThat(execution.memory().used(), is(0L));
  }

  @Test
  void findsTheVarianceOfLargeValuesThatAreCloseTogether() {
    Batch rows =
        new Batch(
            4, new DoubleVector(new double[] {1e9 + 4, 1e9 + 7, 1e9 + 13, 1e9 + 16}, null, 4));
    Accumulator variance = StandardAggregates.variance(true, false).newAccumulator();
    variance.ensureCapacity(3);
    variance.add(rows, 0, 4, new int[] {1, 2, 2, 2});
    variance.merge(variance, new int[] {1, 2}, new int[] {0, 0}, 2);
    assertThat((Double) variance.results(new int[] {0}, 1).get(0), closeTo(30, 1e-6));
  }

  @Test
  void sumsInfinities() {
    AggregateFunction sum = StandardAggregates.sum(Type.DOUBLE, Type.DOUBLE);
    double[] values = {1, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY};
    assertThat(
        sum.apply(new Batch(2, new DoubleVector(values, null, 2))), is(Double.POSITIVE_INFINITY));
    assertThat(sum.apply(new Batch(3, new DoubleVector(values, null, 3))), is(Double.NaN));
  }
}
