package dev.lockstep.engine.internal.join;

import static dev.lockstep.engine.internal.join.ListOperator.ID;
import static dev.lockstep.engine.internal.join.ListOperator.WIDTH;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.join.ListOperator.Row;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks that {@link TimeOffsetsOperator} gives the cross product, in order of the moved time. */
class TimeOffsetsOperatorTest {
  @Test
  void everyRowMeetsEveryOffset(@TempDir Path temp) {
    for (int seed = 0; seed < 300; seed++) {
      RandomJoinSpecs random = new RandomJoinSpecs(seed);
      ListOperator input = random.input(6);
      List<Long> offsets = new Random(seed).longs(1 + seed % 6, -20, 20).sorted().boxed().toList();
      List<String> expected = new ArrayList<>();
      for (Row row : input.rows()) {
        Long time = row.time();
        offsets.forEach(
            o -> expected.add(row.id() + " " + o + " " + (time == null ? null : time + o)));
      }
      Operator operator = new TimeOffsetsOperator(input, ListOperator.TIME, offsets);
      List<List<@Nullable Object>> rows = Results.read(operator, random.batchSize(), 1 << 30, temp);

      List<String> actual =
          rows.stream().map(r -> r.get(ID) + " " + r.get(WIDTH) + " " + r.get(WIDTH + 1)).toList();
      assertThat("seed " + seed, sorted(actual), is(sorted(expected)));
      List<Long> moved =
          rows.stream().map(row -> (Long) row.get(WIDTH + 1)).filter(Objects::nonNull).toList();
      assertThat("seed " + seed, moved, is(sorted(moved)));
    }
  }

  private static <T extends Comparable<T>> List<T> sorted(List<T> values) {
    return values.stream().sorted(Comparator.naturalOrder()).toList();
  }
}
