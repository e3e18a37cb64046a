package dev.lockstep.engine.internal;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The threads that queries share. A task never waits in a queue, so tasks may wait for each other;
 * each query bounds its own number. The threads are daemons, and end after a second without work.
 */
public final class Workers {
  private static final ExecutorService POOL =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          1,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("lockstep-worker-%d").build());

  private Workers() {}

  public static <T> Future<T> submit(Callable<T> task) {
    return POOL.submit(task);
  }

  /** Waits for a task, and returns its result or throws what it threw. */
  @SuppressWarnings("NullAway") // The result is null only if T admits it.
  public static <T> T await(Future<T> task) {
    try {
      return Uninterruptibles.getUninterruptibly(task);
    } catch (ExecutionException e) {
      Throwable cause = e.getCause() == null ? e : e.getCause();
      Throwables.throwIfUnchecked(cause);
      throw new IllegalStateException(cause);
    }
  }

  /**
   * Works on the parts in parallel, and returns their results in order. This thread may take
   * several, so none may wait for another. If one fails, the others are stopped and waited for, and
   * the first failure is thrown.
   */
  public static <P, T> List<T> map(
      Execution execution, List<P> parts, BiFunction<Execution, P, T> work) {
    Execution fork = execution.fork(parts.size());
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    List<FutureTask<@Nullable T>> tasks = new ArrayList<>();
    for (P part : parts) {
      tasks.add(new FutureTask<@Nullable T>(() -> attempt(work, fork, part, failure)));
    }
    tasks.subList(1, tasks.size()).forEach(POOL::execute);
    // A task runs only once, so this takes just the parts whose worker has not woken in time.
    tasks.forEach(FutureTask::run);
    List<T> results = new ArrayList<>();
    tasks.forEach(task -> results.add(await(task)));
    Throwable first = failure.get();
    if (first != null) {
      Throwables.throwIfUnchecked(first);
    }
    return results;
  }

  private static <P, T> @Nullable T attempt(
      BiFunction<Execution, P, T> work,
      Execution fork,
      P part,
      AtomicReference<@Nullable Throwable> failure) {
    try {
      return work.apply(fork, part);
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
      fork.cancel();
      return null;
    }
  }
}
