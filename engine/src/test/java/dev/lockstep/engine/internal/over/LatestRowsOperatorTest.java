package dev.lockstep.engine.internal.over;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MeasuredOperator;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.TestRows;
import dev.lockstep.engine.internal.sort.SortKey;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The leading rows of each key, against a count of the rows that precede each row. */
class LatestRowsOperatorTest {
  private static final SortKey LATEST = new SortKey(TestRows.TIME, true, false);

  @Test
  void keepsEveryLeadingRowInItsPlace(@TempDir Path temp) {
    for (int seed = 0; seed < 600; seed++) {
      Random random = new Random(seed);
      TestRows input = new TestRows(random, random.nextInt(120), 1 + random.nextInt(6));
      List<Integer> keys = List.of(TestRows.TEXT, TestRows.DECIMAL).subList(0, random.nextInt(3));
      int[] columns = {TestRows.TIME, TestRows.TIME, TestRows.NUMBER, TestRows.REAL, TestRows.WIDE};
      int column = columns[random.nextInt(columns.length)];
      SortKey order =
          random.nextInt(8) == 0
              ? null
              : new SortKey(column, random.nextBoolean(), random.nextBoolean());
      int count = 1 + random.nextInt(4);
      long distinct = input.rows().stream().map(row -> key(row, keys)).distinct().count();
      long most = random.nextBoolean() ? LatestRowsOperator.ANY_KEYS : distinct + random.nextInt(2);
      Execution execution = TestRows.execution(random, temp);

      List<List<@Nullable Object>> kept =
          TestRows.read(new LatestRowsOperator(input, keys, order, count, most), execution);

      List<List<@Nullable Object>> expected = leading(input.rows(), keys, order, count);
      assertThat("seed " + seed, leading(kept, keys, order, count), is(expected));
      boolean inOnePiece = execution.threads() == 1 && execution.memory().limit() > 1 << 20;
      if (inOnePiece && column != TestRows.WIDE) {
        assertThat("seed " + seed, kept, is(expected));
      }
      assertThat(execution.memory().used(), is(0L));
      assertThat(input.openReaders(), is(0));
    }
  }

  @Test
  void stopsOnceEveryKeyHasItsRow(@TempDir Path temp) {
    MeasuredOperator input = new MeasuredOperator(new TestRows(new Random(1), 20_000, 3));
    // Three strings and NULL.
    Operator latest = new LatestRowsOperator(input, List.of(TestRows.TEXT), LATEST, 1, 4);
    List<List<@Nullable Object>> kept =
        TestRows.read(latest, TestRows.execution(2, 64, Long.MAX_VALUE, temp));
    assertThat(kept.stream().map(row -> row.get(TestRows.TEXT)).distinct().toList(), hasSize(4));
    assertThat(input.rows(), lessThan(500L));
  }

  private static List<List<@Nullable Object>> leading(
      List<List<@Nullable Object>> rows, List<Integer> keys, @Nullable SortKey order, int count) {
    List<List<@Nullable Object>> leading = new ArrayList<>();
    for (int place = 0; place < rows.size(); place++) {
      List<@Nullable Object> row = rows.get(place);
      int before = 0;
      for (int other = 0; other < rows.size(); other++) {
        boolean precedes = order == null ? other < place : precedes(rows.get(other), row, order);
        before += precedes && key(rows.get(other), keys).equals(key(row, keys)) ? 1 : 0;
      }
      if (before < count) {
        leading.add(row);
      }
    }
    return leading;
  }

  private static boolean precedes(
      List<@Nullable Object> row, List<@Nullable Object> other, SortKey order) {
    Object one = row.get(order.column());
    Object two = other.get(order.column());
    if (one == null || two == null) {
      return (one == null) != (two == null) && (one == null) == order.nullsFirst();
    }
    int sign = new BigDecimal(one.toString()).compareTo(new BigDecimal(two.toString()));
    return order.descending() ? sign > 0 : sign < 0;
  }

  private static List<@Nullable Object> key(List<@Nullable Object> row, List<Integer> keys) {
    return keys.stream().<@Nullable Object>map(row::get).toList();
  }
}
