package dev.lockstep.engine.internal;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.util.concurrent.atomic.AtomicLong;

/** Counts the memory that the operators of one query hold, against the query's limit. */
public final class MemoryPool {
  private final long limit;
  private final AtomicLong used = new AtomicLong();

  MemoryPool(long limit) {
    this.limit = limit;
  }

  /** Returns an empty reservation; {@code holder} names it for users, as in "The window join". */
  public Reservation reserve(String holder) {
    return new Reservation(holder);
  }

  /** One reader's share of the pool. Resize it once per batch, and close it with the reader. */
  public final class Reservation implements AutoCloseable {
    private final String holder;
    private long held;

    private Reservation(String holder) {
      this.holder = holder;
    }

    /** Sets the size, or returns false and changes nothing if that would pass the limit. */
    public boolean tryResize(long bytes) {
      long change = bytes - held;
      if (used.addAndGet(change) > limit && change > 0) {
        used.addAndGet(-change);
        return false;
      }
      held = bytes;
      return true;
    }

    /** Sets the size of something that cannot spill, or fails the query. */
    public void resize(long bytes) {
      if (!tryResize(bytes)) {
        throw new LockstepException(
            Code.LIMIT,
            holder + " needs more than the memory limit of " + limit + " bytes; raise memoryLimit");
      }
    }

    @Override
    public void close() {
      used.addAndGet(-held);
      held = 0;
    }
  }
}
