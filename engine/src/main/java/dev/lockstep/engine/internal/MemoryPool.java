package dev.lockstep.engine.internal;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts the memory that the operators of one query hold, against the query's limit. Holders that
 * can spill stop short of the limit, so that they do not starve those that cannot.
 */
public final class MemoryPool {
  /** State this small is no more than a few batches in flight, and never fails a query. */
  private static final long ALWAYS_ALLOWED = 1 << 20;

  private final long limit;
  private final AtomicLong used = new AtomicLong();

  MemoryPool(long limit) {
    this.limit = limit;
  }

  public long limit() {
    return limit;
  }

  /** Returns how much is reserved now. */
  public long used() {
    return used.get();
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

    /**
     * Sets the size of something that can spill, or returns false and changes nothing. It may have
     * two thirds of what the other holders leave.
     */
    public boolean tryResize(long bytes) {
      return change(bytes, limit - bytes / 2);
    }

    /** Sets the size of something that cannot spill, or fails the query. */
    public void resize(long bytes) {
      if (!change(bytes, bytes <= ALWAYS_ALLOWED ? Long.MAX_VALUE : limit)) {
        throw new LockstepException(
            Code.LIMIT,
            holder + " needs more than the memory limit of " + limit + " bytes; raise memoryLimit");
      }
    }

    private boolean change(long bytes, long ceiling) {
      long change = bytes - held;
      if (used.addAndGet(change) > ceiling && change > 0) {
        used.addAndGet(-change);
        return false;
      }
      held = bytes;
      return true;
    }

    @Override
    public void close() {
      used.addAndGet(-held);
      held = 0;
    }
  }
}
