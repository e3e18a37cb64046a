package dev.lockstep.adapter.internal.io;

/**
 * The threads that some work on files may use.
 *
 * @param checkCancelled throws if the work should stop
 */
public record FileThreads(int count, Runnable checkCancelled) {
  /** Returns threads whose work is never cancelled. */
  public static FileThreads of(int threads) {
    return new FileThreads(threads, () -> {});
  }

  /** Returns the threads for each of some jobs that run side by side. */
  public FileThreads sharedBy(int jobs) {
    return new FileThreads(Math.max(1, count / jobs), checkCancelled);
  }
}
