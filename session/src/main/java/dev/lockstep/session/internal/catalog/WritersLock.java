package dev.lockstep.session.internal.catalog;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.Cancellation;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets one statement write at a time. A cancel or a time limit ends any wait that it causes. */
public final class WritersLock {
  private static final int POLL_MILLISECONDS = 20;

  private final Lock lock = new ReentrantLock();
  private final AtomicInteger waiting = new AtomicInteger();
  private volatile @Nullable Holder holder;

  private record Holder(Cancellation cancellation, long since) {}

  /** For how long the statement that is writing has done so, and how many wait for it. */
  public record Status(Duration held, int waiting) {}

  /** Returns null if no statement is writing. */
  public @Nullable Status status() {
    Holder current = holder;
    return current == null
        ? null
        : new Status(Duration.ofNanos(System.nanoTime() - current.since()), waiting.get());
  }

  <T> T run(Cancellation cancellation, Supplier<T> work) {
    waiting.incrementAndGet();
    try {
      acquire(lock, cancellation);
    } finally {
      waiting.decrementAndGet();
    }
    Holder outer = holder;
    try {
      holder = new Holder(cancellation, System.nanoTime());
      return work.get();
    } finally {
      holder = outer;
      lock.unlock();
    }
  }

  /** Takes another lock for the statement that is writing, unless that is stopped first. */
  void alsoAcquire(Lock other) {
    Holder current = holder;
    if (current == null) {
      other.lock();
    } else {
      acquire(other, current.cancellation());
    }
  }

  private static void acquire(Lock wanted, Cancellation cancellation) {
    try {
      do {
        cancellation.check();
      } while (!wanted.tryLock(POLL_MILLISECONDS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new LockstepException(Code.CANCELLED, "The statement was interrupted", e);
    }
  }
}
