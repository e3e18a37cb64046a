package dev.lockstep.adapter.internal.io;

import dev.lockstep.engine.internal.Workers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Runs short tasks on several threads and gives their results in order. The one thread that adds
 * and takes is among those that work, so nothing ever waits for a free thread.
 */
public final class OrderedTasks<T> implements AutoCloseable {
  private final Deque<FutureTask<T>> tasks = new ArrayDeque<>();
  private final Deque<FutureTask<T>> unstarted = new ConcurrentLinkedDeque<>();
  private final FileThreads threads;
  private final int helpers;
  private final Semaphore idleHelpers;

  public OrderedTasks(FileThreads threads) {
    this.threads = threads;
    helpers = Math.max(0, threads.count() - 1);
    idleHelpers = new Semaphore(helpers);
  }

  /** Applies a function to every input, on several threads. */
  public static <I, T> List<T> map(List<I> inputs, FileThreads threads, Function<I, T> function) {
    List<T> results = new ArrayList<>();
    try (OrderedTasks<T> tasks = new OrderedTasks<>(threads)) {
      inputs.forEach(input -> tasks.add(() -> function.apply(input)));
      while (tasks.size() > 0) {
        results.add(tasks.take());
      }
    }
    return results;
  }

  /** Returns the number of results that are yet to be taken. */
  public int size() {
    return tasks.size();
  }

  /** Returns whether there are enough tasks to keep the threads busy. */
  public boolean isFull() {
    return tasks.size() > 3 * helpers;
  }

  public void add(Supplier<T> work) {
    FutureTask<T> task = new FutureTask<>(work::get);
    tasks.addLast(task);
    unstarted.addLast(task);
    if (tasks.size() > 1) {
      callHelper();
    }
  }

  /** Adds a task whose result comes before all the others. */
  public void addFirst(Supplier<T> work) {
    FutureTask<T> task = new FutureTask<>(work::get);
    tasks.addFirst(task);
    unstarted.addFirst(task);
    callHelper();
  }

  /** Returns the next result, or throws what its task threw. */
  public T take() {
    threads.checkCancelled().run();
    FutureTask<T> next = tasks.removeFirst();
    boolean working = true;
    while (working && !next.isDone()) {
      working = runOne();
    }
    return Workers.await(next);
  }

  /** Drops the tasks that have not started, and waits for those that have. */
  @Override
  public void close() {
    unstarted.clear();
    tasks.clear();
    idleHelpers.acquireUninterruptibly(helpers);
    idleHelpers.release(helpers);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Each task keeps its own result or failure.
  private void callHelper() {
    if (idleHelpers.tryAcquire()) {
      Callable<Boolean> helper =
          () -> {
            try {
              boolean working = true;
              while (working) {
                working = runOne();
              }
              return true;
            } finally {
              idleHelpers.release();
            }
          };
      Workers.submit(helper);
    }
  }

  private boolean runOne() {
    FutureTask<T> task = unstarted.pollFirst();
    if (task != null) {
      task.run();
    }
    return task != null;
  }
}
