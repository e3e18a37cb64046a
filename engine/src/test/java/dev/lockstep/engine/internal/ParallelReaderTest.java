package dev.lockstep.engine.internal;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.aggregate.AggregateOperator;
import dev.lockstep.engine.internal.aggregate.GroupBySpec;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Order, failures and early ends when several threads read an operator. */
class ParallelReaderTest {
  private final TestRows input = new TestRows(new Random(1), 500, 5);

  @Test
  void keepsTheOrder(@TempDir Path temp) {
    for (int seed = 0; seed < 30; seed++) {
      assertThat(
          TestRows.read(input, TestRows.execution(new Random(seed), temp)), is(input.rows()));
    }
    assertThat(input.openReaders(), is(0));
  }

  @Test
  void closesEveryRangeWhenClosedEarly(@TempDir Path temp) {
    try (BatchReader reader = ParallelReader.open(input, TestRows.execution(4, 2, 1 << 20, temp))) {
      Objects.requireNonNull(reader.next());
    }
    assertThat(input.openReaders(), is(0));
  }

  @Test
  void givesTheRowsBeforeAFailureAndThenTheFailure(@TempDir Path temp) {
    long before =
        input.rows().stream().filter(row -> row.get(0) instanceof Long time && time < 300).count();
    try (BatchReader reader =
        ParallelReader.open(new FailingFrom(input, 300), TestRows.execution(3, 1, 1 << 20, temp))) {
      for (int row = 0; row < before; row++) {
        Objects.requireNonNull(reader.next());
      }
      assertThat(assertThrows(LockstepException.class, reader::next).code(), is(Code.STORAGE));
    }
    assertThat(input.openReaders(), is(0));
  }

  @Test
  void reportsAWorkersFailureRatherThanTheCancellationThatItCauses(@TempDir Path temp) {
    Operator distinct =
        new AggregateOperator(
            new FailingFrom(input, 400),
            new GroupBySpec(TestRows.TYPES, List.of(1), List.of()),
            -1);
    Execution execution = TestRows.execution(4, 1, 1 << 20, temp);
    LockstepException error =
        assertThrows(LockstepException.class, () -> TestRows.read(distinct, execution));
    assertThat(error.code(), is(Code.STORAGE));
    assertThat(input.openReaders(), is(0));
    assertThat(execution.memory().used(), is(0L));
  }

  /** Fails at the first batch that begins at or after a time. */
  private record FailingFrom(TestRows input, long time) implements Operator {
    @Override
    public List<Type> types() {
      return input.types();
    }

    @Override
    public BatchReader open(Execution execution, TimeRange range) {
      return Readers.map(input.open(execution, range), this::check);
    }

    private Batch check(Batch batch) {
      if (batch.column(0).get(0) instanceof Long first && first >= time) {
        throw new LockstepException(Code.STORAGE, "The disk is gone");
      }
      return batch;
    }

    @Override
    public Timeline timeline() {
      return input.timeline();
    }
  }
}
