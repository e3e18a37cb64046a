package dev.lockstep.adapter.internal.jdbc;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.SourceContract;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Draws ranges and keys at the edges of a source's values, and checks that a scan with them gives
 * every row that passes them in a whole scan. The source's first column is its time.
 */
final class PushedFilterCheck {
  private static final int DRAWS = Integer.getInteger("draws", 8);

  private final String name;
  private final Source source;
  private final Random random;
  private final List<List<@Nullable Object>> rows;

  PushedFilterCheck(String name, Source source, Random random) {
    this.name = name;
    this.source = source;
    this.random = random;
    this.rows = read(TimeRange.ALL, Map.of());
  }

  void run() {
    int skipped = 0;
    for (int i = 0; i < DRAWS; i++) {
      long one = drawBound();
      long other = random.nextBoolean() ? one : drawBound();
      TimeRange range = new TimeRange(Math.min(one, other), Math.max(one, other));
      skipped += check(range, Map.of());
      check(random.nextBoolean() ? TimeRange.ALL : new TimeRange(one, Long.MAX_VALUE), drawKeys());
    }
    assertThat(name + ": rows that the database left out", skipped, greaterThan(0));
  }

  /** Returns how many rows were not read. */
  private int check(TimeRange range, Map<Integer, Set<Object>> keys) {
    List<List<@Nullable Object>> read = read(range, keys);
    List<List<@Nullable Object>> lost =
        rows.stream().filter(row -> passes(row, range, keys) && !read.contains(row)).toList();
    assertThat(name + ", " + range + ", " + keys, lost, empty());
    return rows.size() - read.size();
  }

  private static boolean passes(
      List<@Nullable Object> row, TimeRange range, Map<Integer, Set<Object>> keys) {
    return (range.isAll()
            || row.get(0) instanceof Long time && time >= range.first() && time <= range.last())
        && keys.entrySet().stream().allMatch(key -> key.getValue().contains(row.get(key.getKey())));
  }

  private long drawBound() {
    return drawValue(0) instanceof Long time ? time + random.nextInt(-1, 2) : Long.MIN_VALUE;
  }

  private Map<Integer, Set<Object>> drawKeys() {
    int column = random.nextInt(2, source.columns().size());
    Set<Object> keys = new HashSet<>(Arrays.asList(drawValue(column), drawValue(column)));
    keys.remove(null);
    // A value that the column cannot hold must not fail the scan either.
    if (random.nextBoolean()) {
      keys.add(source.columns().get(column).type().equals(Type.TEXT) ? "温\\😀" : Long.MIN_VALUE);
    }
    return Map.of(column, keys);
  }

  private @Nullable Object drawValue(int column) {
    return rows.get(random.nextInt(rows.size())).get(column);
  }

  private List<List<@Nullable Object>> read(TimeRange range, Map<Integer, Set<Object>> keys) {
    List<Integer> all = IntStream.range(0, source.columns().size()).boxed().toList();
    try (BatchReader reader = source.read(new SourceContract.Request(all, range, keys))) {
      List<List<@Nullable Object>> result = SourceContract.toRows(reader);
      if (source.isOrdered()) {
        List<Long> times = result.stream().map(row -> (Long) row.get(0)).toList();
        assertThat(name + ": the order", times, is(times.stream().sorted().toList()));
      }
      return result;
    }
  }
}
