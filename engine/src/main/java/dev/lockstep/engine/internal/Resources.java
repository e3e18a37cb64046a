package dev.lockstep.engine.internal;

import java.nio.file.Path;

/**
 * What a query may use.
 *
 * @param batchSize the most rows in a batch; tests lower it to 1
 * @param memoryLimit the most bytes that operators may hold beyond the batches in flight
 * @param budget what the query shares with the tables and all other queries
 */
public record Resources(
    int threads, int batchSize, long memoryLimit, Path tempDirectory, MemoryBudget budget) {
  /** A column of this many longs stays in the processor's cache from one operator to the next. */
  public static final int DEFAULT_BATCH_SIZE = 8192;

  /** Describes a query that draws on the budget of the process. */
  public Resources(int threads, int batchSize, long memoryLimit, Path tempDirectory) {
    this(threads, batchSize, memoryLimit, tempDirectory, MemoryBudget.process());
  }

  public static Resources defaults() {
    Runtime runtime = Runtime.getRuntime();
    return new Resources(
        runtime.availableProcessors(),
        DEFAULT_BATCH_SIZE,
        runtime.maxMemory() / 2,
        Path.of(System.getProperty("java.io.tmpdir")));
  }
}
