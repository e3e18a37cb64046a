package dev.lockstep.engine.internal;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run of a plan: its resources, parameters and clock. All its threads share it. */
public final class Execution {
  private final Resources resources;
  private final List<@Nullable Object> parameters;
  private final Instant now;
  private final Cancellation cancellation;
  private final MemoryPool memory;

  /** Starts a run. Parameters are stored values of the types that the plan gives them. */
  public Execution(
      Resources resources,
      List<@Nullable Object> parameters,
      Instant now,
      Cancellation cancellation) {
    this.resources = resources;
    this.parameters = parameters;
    this.now = now;
    this.cancellation = cancellation;
    this.memory = new MemoryPool(resources.memoryLimit());
  }

  public int threads() {
    return resources.threads();
  }

  public int batchSize() {
    return resources.batchSize();
  }

  public Path tempDirectory() {
    return resources.tempDirectory();
  }

  public MemoryPool memory() {
    return memory;
  }

  public @Nullable Object parameter(int index) {
    return parameters.get(index);
  }

  /** Returns the moment at which the statement began. */
  public Instant now() {
    return now;
  }

  /** Throws if the query should stop. Every loop calls it at least once per batch. */
  public void checkCancelled() {
    cancellation.check();
  }
}
