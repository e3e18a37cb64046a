package dev.lockstep.session.internal;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/**
 * Gives a long statement the stack that it needs. Calcite recurses once for each OR or UNION of a
 * chain, and an ordinary thread has room for only some hundreds of them.
 */
final class DeepStack {
  private static final int MAX_SHALLOW_LENGTH = 1_000;
  private static final long STACK_BYTES = 64L << 20;

  private DeepStack() {}

  /** Returns the result of work on a statement's text. */
  static <T> T call(String sql, Supplier<T> work) {
    if (sql.length() <= MAX_SHALLOW_LENGTH) {
      return work.get();
    }
    FutureTask<T> task = new FutureTask<>(work::get);
    Thread thread = new Thread(null, task, "lockstep-planner", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    try {
      return Objects.requireNonNull(Uninterruptibles.getUninterruptibly(task));
    } catch (ExecutionException e) {
      Throwables.throwIfUnchecked(Throwables.getCausalChain(e).get(1));
      throw new IllegalStateException(e);
    }
  }
}
