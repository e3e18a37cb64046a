package dev.lockstep.engine.internal.sort;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.emptyArray;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.RowLimit;
import dev.lockstep.engine.internal.TestRows;
import dev.lockstep.engine.internal.expression.Constant;
import dev.lockstep.engine.internal.relational.LimitOperator;
import dev.lockstep.engine.internal.relational.ValuesOperator;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Sorting in memory and on disk, against the JDK's stable sort. */
class SortOperatorTest {
  private static final List<SortKey> BY_NUMBER = List.of(SortKey.ascending(TestRows.NUMBER));

  @Test
  void agreesWithAStableSort(@TempDir Path temp) {
    for (int seed = 0; seed < 300; seed++) {
      Random random = new Random(seed);
      TestRows input = new TestRows(random, random.nextInt(400), 1 + random.nextInt(30));
      List<SortKey> keys = new ArrayList<>();
      Comparator<List<@Nullable Object>> order = (left, right) -> 0;
      for (int i = random.nextInt(3); i >= 0; i--) {
        SortKey key = new SortKey(random.nextInt(6), random.nextBoolean(), random.nextBoolean());
        keys.add(key);
        order = order.thenComparing((left, right) -> compare(left, right, key));
      }
      long fetch = random.nextBoolean() ? Long.MAX_VALUE : random.nextInt(20);
      RowLimit limit = new RowLimit(null, new Constant(fetch, Type.BIGINT));
      Execution execution = TestRows.execution(random, temp);
      assertThat(
          "seed " + seed,
          TestRows.read(new LimitOperator(new SortOperator(input, keys, limit), limit), execution),
          is(input.rows().stream().sorted(order).limit(fetch).toList()));
      assertThat(execution.memory().used(), is(0L));
      assertThat(input.openReaders(), is(0));
    }
    assertThat(temp.toFile().list(), emptyArray());
  }

  /** The columns hold ties, NULLs, both signs and the least long, and are many batches long. */
  @Test
  void sortsManyRowsInBuckets(@TempDir Path temp) {
    TestRows input = new TestRows(new Random(1), 3000, 200);
    BatchBuilder rows = new BatchBuilder(input.types(), 1);
    input.rows().forEach(row -> rows.addRow(row.toArray()));
    Operator oneDictionary = new ValuesOperator(input.types(), rows.build());
    for (int column : new int[] {0, 1, 2, 3, 5}) {
      for (int variant = 0; variant < 4; variant++) {
        SortKey key = new SortKey(column, variant % 2 == 1, variant >= 2);
        Execution execution = TestRows.execution(1 + variant, 8, Long.MAX_VALUE, temp);
        assertThat(
            key.toString(),
            TestRows.read(new SortOperator(oneDictionary, List.of(key)), execution),
            is(input.rows().stream().sorted((left, right) -> compare(left, right, key)).toList()));
      }
    }
  }

  private static int compare(
      List<@Nullable Object> left, List<@Nullable Object> right, SortKey key) {
    Object first = left.get(key.column());
    Object second = right.get(key.column());
    if (first == null || second == null) {
      return Boolean.compare(first == null, second == null) * (key.nullsFirst() ? -1 : 1);
    }
    int order =
        first instanceof String text
            ? text.compareTo((String) second)
            : new BigDecimal(first.toString()).compareTo(new BigDecimal(second.toString()));
    return key.descending() ? -order : order;
  }

  @Test
  void spillsMoreTextThanItsDictionaryHolds(@TempDir Path temp) {
    List<Type> types = List.of(Type.TEXT, Type.BINARY);
    BatchBuilder rows = new BatchBuilder(types, 1);
    for (int i = 1999; i >= 1000; i--) {
      rows.addRow(i + "é😀".repeat(1000), new byte[] {(byte) i});
    }
    Operator sort =
        new SortOperator(new ValuesOperator(types, rows.build()), List.of(SortKey.ascending(0)));
    int expected = 1000;
    for (List<@Nullable Object> row : TestRows.read(sort, TestRows.execution(1, 50, 1, temp))) {
      assertThat(row.get(0), is(expected + "é😀".repeat(1000)));
      assertThat(row.get(1), is(new byte[] {(byte) expected++}));
    }
    assertThat(expected, is(2000));
  }

  @Test
  void saysWhereItCannotSpill(@TempDir Path temp) {
    TestRows input = new TestRows(new Random(1), 50, 9);
    Execution execution = TestRows.execution(2, 4, 1, temp.resolve("missing"));
    LockstepException error =
        assertThrows(
            LockstepException.class,
            () -> TestRows.read(new SortOperator(input, BY_NUMBER), execution));
    assertThat(error.getMessage(), containsString("missing: there is no such directory"));
    assertThat(input.openReaders(), is(0));
  }

  @Test
  void stopsAndFreesEverythingWhenCancelled(@TempDir Path temp) {
    Execution execution = TestRows.execution(1, 4, 2_000, temp);
    Operator sort = new SortOperator(new TestRows(new Random(1), 200, 99), BY_NUMBER);
    try (BatchReader reader = sort.open(execution, TimeRange.ALL)) {
      Batch first = Objects.requireNonNull(reader.next());
      assertThat(first.size(), is(4));
      execution.cancel();
      assertThrows(LockstepException.class, reader::next);
    }
    assertThat(execution.memory().used(), is(0L));
    assertThat(temp.toFile().list(), emptyArray());
  }
}
