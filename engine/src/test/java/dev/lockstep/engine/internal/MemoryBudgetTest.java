package dev.lockstep.engine.internal;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.TextVector;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Tests how queries share a budget of 64 MB, and what their text counts for. */
@Timeout(60)
class MemoryBudgetTest {
  private static final long MB = 1 << 20;

  private final MemoryBudget budget = new MemoryBudget(64 * MB);

  private Execution query() {
    return new Execution(
        new Resources(1, 8192, Long.MAX_VALUE, Path.of("."), budget),
        List.of(),
        Instant.EPOCH,
        new Cancellation(Duration.ZERO));
  }

  private static MemoryPool.Reservation holding(Execution query, long bytes) {
    MemoryPool.Reservation memory = query.memory().reserve("The join");
    memory.resize(bytes);
    return memory;
  }

  /** Keeps a query busy for a moment, as its batches would. */
  private static void work(Execution query) {
    for (int i = 0; i < 20; i++) {
      query.checkCancelled();
      LockSupport.parkNanos(10_000_000);
    }
  }

  @Test
  void whatCanSpillIsRefusedWhatOthersHold() {
    try (MemoryPool.Reservation first = holding(query(), 30 * MB);
        MemoryPool.Reservation sort = query().memory().reserve("The sort")) {
      assertThat(sort.tryResize(20 * MB), is(false));
      assertThat(budget.used(), is(first.bytes()));
      first.resize(MB);
      assertThat(sort.tryResize(20 * MB), is(true));
    }
    assertThat(budget.used(), is(0L));
  }

  @Test
  void readAheadGetsAQuarter() {
    try (MemoryPool.Reservation first = query().memory().reserveBuffers("A scan");
        MemoryPool.Reservation second = query().memory().reserveBuffers("A scan")) {
      assertThat(first.tryResize(12 * MB), is(true));
      assertThat(second.tryResize(12 * MB), is(false));
      first.resize(2 * MB);
      assertThat(second.tryResize(12 * MB), is(true));
    }
  }

  @Test
  void aQueryWaitsForOneThatMakesProgress() {
    Execution running = query();
    MemoryPool.Reservation memory = holding(running, 50 * MB);
    Future<Long> waiting = Workers.submit(() -> holding(query(), 40 * MB).bytes());
    work(running);
    assertThat(waiting.isDone(), is(false));
    memory.close();
    assertThat(Workers.await(waiting), is(40 * MB));
  }

  @Test
  void aWaitCanBeCancelled() {
    Execution running = query();
    Execution cancelled = query();
    try (MemoryPool.Reservation memory = holding(running, 50 * MB)) {
      Future<Long> waiting = Workers.submit(() -> holding(cancelled, 40 * MB).bytes());
      work(running);
      cancelled.cancel();
      LockstepException failure =
          assertThrows(LockstepException.class, () -> Workers.await(waiting));
      assertThat(failure.code(), is(LockstepException.Code.CANCELLED));
      assertThat(budget.used(), is(memory.bytes()));
    }
  }

  @Test
  void nobodyWaitsForAResultThatIsNotRead() {
    try (MemoryPool.Reservation unread = holding(query(), 50 * MB)) {
      assertThat(
          assertThrows(LockstepException.class, () -> holding(query(), 40 * MB)).getMessage(),
          containsString("other queries and open results take 50 MB; close results"));
      assertThat(budget.used(), is(unread.bytes()));
    }
  }

  @Test
  void aResultThatWasDroppedUnclosedStopsCounting() {
    holding(query(), 50 * MB);
    assertThat(holding(query(), 40 * MB).bytes(), is(40 * MB));
  }

  @Test
  void ofTwoThatWaitForEachOtherOneGoesOn() {
    List<Future<String>> outcomes =
        List.of(holding(query(), 15 * MB), holding(query(), 15 * MB)).stream()
            .map(memory -> Workers.submit(() -> grow(memory)))
            .toList();
    assertThat(outcomes.stream().map(Workers::await).toList(), containsInAnyOrder("grew", "LIMIT"));
  }

  private static String grow(MemoryPool.Reservation memory) {
    try (memory) {
      memory.resize(55 * MB);
      return "grew";
    } catch (LockstepException e) {
      return e.code().name();
    }
  }

  @Test
  void aFewRowsCountForTheDictionaryThatTheyPinOrLeaveIt() {
    Footprint counted = new Footprint(query());
    Footprint kept = new Footprint(query());
    for (int file = 0; file < 40; file++) {
      Dictionary dictionary = new Dictionary();
      for (int line = 0; line < 100; line++) {
        dictionary.add(line + "x".repeat(10_000));
      }
      Batch picked = new Batch(2, new TextVector(new int[] {8, 0}, dictionary, null, 2));
      counted.count(picked);
      counted.count(picked);
      assertThat(kept.keep(picked).column(0).get(0), is(7 + "x".repeat(10_000)));
    }
    assertThat(counted.bytes(), greaterThan(40_000_000L));
    assertThat(counted.bytes(), lessThan(41_000_000L));
    assertThat(kept.bytes(), lessThan(6 * MB));
  }
}
