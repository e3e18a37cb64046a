package dev.lockstep.adapter.internal.io;

/**
 * The threads that some work on files may use.
 *
 * @param checkCancelled throws if the work should stop
 */
public record Crew(int threads, Runnable checkCancelled) {
  /** Returns a crew whose work is never cancelled. */
  public static Crew of(int threads) {
    return new Crew(threads, () -> {});
  }

  /** Returns the crew for each of some jobs that run side by side. */
  public Crew sharedBy(int jobs) {
    return new Crew(Math.max(1, threads / jobs), checkCancelled);
  }
}
