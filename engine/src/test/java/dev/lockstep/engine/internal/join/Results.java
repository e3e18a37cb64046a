package dev.lockstep.engine.internal.join;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThanOrEqualTo;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.engine.internal.Timeline;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads an operator range by range, and checks its batches' sizes and that it frees its memory. */
final class Results {
  private Results() {}

  static List<List<@Nullable Object>> read(
      Operator operator, int batchSize, long memoryLimit, Path temp) {
    Execution execution =
        new Execution(
            new Resources(1, batchSize, memoryLimit, temp),
            List.of(),
            Instant.EPOCH,
            new Cancellation(Duration.ZERO));
    Timeline timeline = operator.timeline();
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (TimeRange range : timeline == null ? List.of(TimeRange.ALL) : timeline.ranges(4)) {
      try (BatchReader reader = operator.open(execution, range)) {
        for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
          assertThat(batch.size(), greaterThan(0));
          assertThat(batch.size(), lessThanOrEqualTo(batchSize));
          addRows(batch, rows);
        }
      }
    }
    assertThat(execution.memory().used(), is(0L));
    return rows;
  }

  private static void addRows(Batch batch, List<List<@Nullable Object>> rows) {
    for (int row = 0; row < batch.size(); row++) {
      List<@Nullable Object> values = new ArrayList<>();
      for (int column = 0; column < batch.width(); column++) {
        values.add(batch.column(column).get(row));
      }
      rows.add(values);
    }
  }
}
