package dev.lockstep.engine.internal.sort;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.emptyArray;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.collect.Lists;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.TestRows;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sorting rows that are near their order, against the JDK's stable sort. */
class RollingSortTest {
  private static final List<Type> TYPES = List.of(Type.BIGINT, Type.BIGINT, Type.BIGINT);

  private record Row(@Nullable Long time, long rank, long number) {}

  @TempDir Path temp;
  private int rowsRead;

  @Test
  void agreesWithAStableSort() {
    for (int seed = 0; seed < 400; seed++) {
      Random random = new Random(seed);
      int lateness = random.nextInt(12);
      long latest = List.of(Long.MIN_VALUE + 12, -100L, Long.MAX_VALUE - 9000).get(seed % 3);
      List<Row> rows = new ArrayList<>();
      for (int left = random.nextInt(300); left > 0; left--) {
        latest += random.nextInt(40) == 0 ? 30 : random.nextInt(2);
        rows.add(new Row(latest - random.nextInt(lateness + 1), random.nextInt(3), left));
      }
      Execution execution = TestRows.execution(random, temp);
      assertThat(
          "seed " + seed,
          read(open(rows, 1 + random.nextInt(9), lateness, execution)),
          is(
              rows.stream()
                  .sorted(Comparator.comparing(Row::time).thenComparing(Row::rank))
                  .toList()));
      assertThat(execution.memory().used(), is(0L));
    }
    assertThat(temp.toFile().list(), emptyArray());
  }

  @Test
  void readsLittleAheadOfWhatItHasReturned() {
    Execution execution = TestRows.execution(1, 8, Long.MAX_VALUE, temp);
    try (BatchReader sorted = open(ascending(), 8, 10, execution)) {
      for (int returned = 0; returned < 900; returned += sorted.next().size()) {
        assertThat(rowsRead - returned, lessThan(80));
      }
    }
    assertThat(execution.memory().used(), is(0L));
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(longs = 400)
  void failsOnARowThatComesTooLate(@Nullable Long time) {
    List<Row> rows = ascending();
    rows.set(501, new Row(time, 0, 0));
    BatchReader sorted = open(rows, 8, 10, TestRows.execution(1, 8, Long.MAX_VALUE, temp));
    LockstepException failure = assertThrows(LockstepException.class, () -> read(sorted));
    assertThat(failure.getMessage(), containsString("statistics"));
  }

  private static List<Row> ascending() {
    List<Row> rows = new ArrayList<>();
    for (long time = 0; time < 1000; time++) {
      rows.add(new Row(time, 0, time));
    }
    return rows;
  }

  private BatchReader open(List<Row> rows, int batchSize, long lateness, Execution execution) {
    BatchReader input =
        Readers.concat(
            Lists.partition(rows, batchSize),
            some -> {
              BatchBuilder batch = new BatchBuilder(TYPES, some.size());
              some.forEach(row -> batch.addRow(new Object[] {row.time, row.rank, row.number}));
              rowsRead += some.size();
              return Readers.slices(execution, batch.build());
            });
    return new RollingSort(input, execution, RowOrder.ascending(TYPES, List.of(0, 1)), lateness);
  }

  private static List<Row> read(BatchReader reader) {
    List<Row> rows = new ArrayList<>();
    try (reader) {
      for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
        for (int row = 0; row < batch.size(); row++) {
          rows.add(
              new Row(
                  (Long) batch.column(0).get(row),
                  (Long) batch.column(1).get(row),
                  (Long) batch.column(2).get(row)));
        }
      }
    }
    return rows;
  }
}
