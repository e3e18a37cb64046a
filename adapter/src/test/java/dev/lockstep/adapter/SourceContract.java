package dev.lockstep.adapter;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.nullValue;

import com.google.common.collect.HashMultiset;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** What every {@link Source} must do. Each kind of source has a subclass. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class SourceContract {
  protected static final List<Column> COLUMNS =
      List.of(
          new Column("ts", Type.timestamp(6)),
          new Column("label", Type.TEXT),
          new Column("id", Type.BIGINT),
          new Column("reading", Type.DOUBLE));

  private static final List<Integer> ALL_COLUMNS = List.of(0, 1, 2, 3);
  private static final long START = 1_700_000_000_000_001L;
  private static final List<String> LABELS = List.of("a", "it's", "\"b\", c", "温度");

  private List<List<@Nullable Object>> rows = List.of();
  private Source source;

  /** A request as a scan would make it. */
  public record Request(List<Integer> columns, TimeRange range, Map<Integer, Set<Object>> keys)
      implements ScanRequest {
    @Override
    public int batchSize() {
      return 1000;
    }

    @Override
    public int threads() {
      return 2;
    }

    @Override
    public void checkCancelled() {}
  }

  /**
   * Stores rows, whose times ascend and are in UTC, and returns their source. It begins with the
   * {@link #COLUMNS}, and may have more.
   */
  protected abstract Source sourceOf(Batch rows) throws Exception;

  /** Returns how many rows it takes to reach the source's blocks and cuts. */
  protected int size() {
    return 3_000;
  }

  @BeforeAll
  void store() throws Exception {
    Random random = new Random(1);
    BatchBuilder builder = new BatchBuilder(COLUMNS.stream().map(Column::type).toList(), size());
    long time = START;
    for (long id = 0; id < size(); id++) {
      time += random.nextInt(3) * 1_001L;
      builder.addRow(
          time,
          random.nextInt(9) == 0 ? null : LABELS.get(random.nextInt(LABELS.size())),
          id + Integer.MAX_VALUE,
          random.nextInt(9) == 0 ? null : random.nextGaussian());
    }
    Batch batch = builder.build();
    rows = toRows(BatchReader.of(List.of(batch)));
    source = sourceOf(batch);
  }

  @Test
  void describesItself() {
    assertThat(source.columns().subList(0, COLUMNS.size()), is(COLUMNS));
    assertThat(source.timeColumn(), is(0));
    assertThat(source.isOrdered(), is(true));
    assertThat(source.isCurrent(), is(true));
  }

  @Test
  void givesEveryRowInOrderOfTime() {
    assertHasExactly(read(ALL_COLUMNS, TimeRange.ALL, Map.of()), row -> true);
  }

  @Test
  void givesTheRequestedColumnsInTheRequestedOrder() {
    assertThat(
        HashMultiset.create(read(List.of(3, 2), TimeRange.ALL, Map.of()))
            .equals(
                HashMultiset.create(
                    rows.stream().map(row -> Arrays.asList(row.get(3), row.get(2))).toList())),
        is(true));
  }

  @Test
  void countsRowsWithoutColumns() {
    assertThat(read(List.of(), TimeRange.ALL, Map.of()).size(), is(size()));
  }

  @Test
  void losesNoRowOfARange() {
    long middle = time(rows.get(size() / 2));
    long last = time(rows.get(size() - 1));
    for (TimeRange range :
        List.of(
            new TimeRange(middle, middle),
            new TimeRange(middle + 1, middle + 50_000),
            new TimeRange(Long.MIN_VALUE, time(rows.get(0))),
            new TimeRange(last, Long.MAX_VALUE),
            new TimeRange(Long.MIN_VALUE + 1, 0),
            new TimeRange(last + 1, Long.MAX_VALUE - 1))) {
      assertHasExactly(read(ALL_COLUMNS, range, Map.of()), row -> contains(range, row));
    }
  }

  @Test
  void losesNoRowOfAKey() {
    Set<Object> labels = Set.of("it's", "温度", "absent");
    assertHasExactly(
        read(ALL_COLUMNS, TimeRange.ALL, Map.of(1, labels)),
        row -> row.get(1) != null && labels.contains(row.get(1)));
    Long id = Integer.MAX_VALUE + 7L;
    assertHasExactly(
        read(ALL_COLUMNS, TimeRange.ALL, Map.of(2, Set.of(id))), row -> id.equals(row.get(2)));
  }

  @Test
  void canBeReadBetweenItsCutsSideBySide() {
    long[] cuts = source.cuts(3);
    assertThat(cuts.length, lessThan(3));
    IntStream.rangeClosed(0, cuts.length)
        .parallel()
        .forEach(
            part -> {
              TimeRange range =
                  new TimeRange(
                      part == 0 ? Long.MIN_VALUE : cuts[part - 1],
                      part == cuts.length ? Long.MAX_VALUE : cuts[part] - 1);
              assertThat(range.isEmpty(), is(false));
              assertHasExactly(read(ALL_COLUMNS, range, Map.of()), row -> contains(range, row));
            });
  }

  @Test
  void readersEndAndCloseAtAnyPoint() {
    Request request = new Request(List.of(2), TimeRange.ALL, Map.of());
    source.read(request).close();
    BatchReader abandoned = source.read(request);
    assertThat(abandoned.next() == null, is(false));
    abandoned.close();
    abandoned.close();
    try (BatchReader finished = source.read(request)) {
      assertThat(toRows(finished).size(), greaterThan(0));
      assertThat(finished.next(), nullValue());
    }
  }

  /** Checks that the rows ascend, and that the needed ones among them are all that were stored. */
  private void assertHasExactly(
      List<List<@Nullable Object>> actual, Predicate<List<@Nullable Object>> needed) {
    List<Integer> descents =
        IntStream.range(1, actual.size())
            .filter(row -> time(actual.get(row)) < time(actual.get(row - 1)))
            .boxed()
            .toList();
    assertThat(descents, empty());
    assertThat(byId(actual, needed), equalTo(byId(rows, needed)));
  }

  private static List<List<@Nullable Object>> byId(
      List<List<@Nullable Object>> rows, Predicate<List<@Nullable Object>> needed) {
    return rows.stream()
        .filter(needed)
        .sorted((one, other) -> Long.compare((Long) one.get(2), (Long) other.get(2)))
        .toList();
  }

  private static boolean contains(TimeRange range, List<@Nullable Object> row) {
    return time(row) >= range.first() && time(row) <= range.last();
  }

  private static long time(List<@Nullable Object> row) {
    return (Long) row.get(0);
  }

  private List<List<@Nullable Object>> read(
      List<Integer> columns, TimeRange range, Map<Integer, Set<Object>> keys) {
    try (BatchReader reader = source.read(new Request(columns, range, keys))) {
      return toRows(reader);
    }
  }

  /** Returns the stored values of all the rows that a reader has left. */
  public static List<List<@Nullable Object>> toRows(BatchReader reader) {
    List<List<@Nullable Object>> result = new ArrayList<>();
    for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
      for (int row = 0; row < batch.size(); row++) {
        List<@Nullable Object> values = new ArrayList<>();
        for (int column = 0; column < batch.width(); column++) {
          values.add(batch.column(column).get(row));
        }
        result.add(values);
      }
    }
    return result;
  }
}
