package dev.lockstep.engine.internal;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Stops a running query, on request from any thread or when its time is up. */
public final class Cancellation {
  private final Duration timeout;
  private final BooleanSupplier flag;
  private final long start = System.nanoTime();
  private final Progress progress = new Progress();
  private volatile boolean cancelled;

  /** Starts the clock. A timeout of zero means no limit. */
  public Cancellation(Duration timeout) {
    this(timeout, () -> false);
  }

  /** Starts the clock of a query that also stops once someone else's flag is raised. */
  public Cancellation(Duration timeout, BooleanSupplier flag) {
    this.flag = flag;
    this.timeout = timeout;
  }

  /** Returns the progress of the query, for whoever might decide to stop it. */
  public Progress progress() {
    return progress;
  }

  public void cancel() {
    cancelled = true;
  }

  /** Throws if the query should stop. */
  public void check() {
    if (cancelled || flag.getAsBoolean()) {
      throw new LockstepException(Code.CANCELLED, "The query was cancelled");
    }
    if (!timeout.isZero() && System.nanoTime() - start > timeout.toNanos()) {
      throw new LockstepException(
          Code.TIMED_OUT, "The query ran past its time limit of " + timeout.toMillis() + " ms");
    }
  }
}
