package dev.lockstep.engine.internal;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts the memory that one query holds, against the query's limit and the process's {@link
 * MemoryBudget}. Holders that can spill stop short of both, so that they do not starve those that
 * cannot. Resize a reservation before allocating, and once per batch or growth, never per row.
 */
public final class MemoryPool {
  /** State this small is no more than a few batches in flight, and never fails a query. */
  public static final long ALWAYS_ALLOWED = 1 << 20;

  /** The budget hears of whole multiples of this, so that small changes take no lock. */
  private static final long GRAIN = 1 << 14;

  private final long limit;
  private final MemoryBudget budget;
  private final AtomicLong used;
  private final MemoryBudget.Account account;
  private final Runnable checkCancelled;

  MemoryPool(Resources resources, Runnable checkCancelled) {
    this.limit = resources.memoryLimit();
    this.budget = resources.budget();
    this.used = new AtomicLong();
    this.account = budget.openForQuery(used);
    this.checkCancelled = checkCancelled;
  }

  /** Creates another view of a pool, whose waits end for other reasons. */
  MemoryPool(MemoryPool pool, Runnable checkCancelled) {
    this.limit = pool.limit;
    this.budget = pool.budget;
    this.used = pool.used;
    this.account = pool.account;
    this.checkCancelled = checkCancelled;
  }

  /** Returns the most that the query's operators could get if it ran alone. */
  public long limit() {
    return Math.min(limit, budget.limit());
  }

  long budgetLimit() {
    return budget.limit();
  }

  /** Returns how much the query's operators have reserved now. */
  public long used() {
    return used.get();
  }

  /** Returns an empty reservation; {@code holder} names it for users, as in "The window join". */
  public Reservation reserve(String holder) {
    return new Reservation(holder, false);
  }

  /**
   * Returns an empty reservation for rows on their way in or out, such as a file's pages. These
   * count against the budget, but not against the query's limit. {@link Reservation#tryResize} asks
   * for read-ahead, and {@link Reservation#resize} for what the holder cannot work without.
   */
  public Reservation reserveBuffers(String holder) {
    return new Reservation(holder, true);
  }

  /** Returns whether other queries hold so much that this one should save where it can. */
  public boolean isContested() {
    return account.isContested();
  }

  void noteProgress() {
    account.move();
  }

  /** One holder's share of the pool, which one thread uses at a time. Close it with its reader. */
  public final class Reservation implements AutoCloseable {
    private final String holder;
    private final boolean isBuffers;
    private long held;
    private long readAhead;

    /** What the budget has been told. */
    private long drawn;

    private Reservation(String holder, boolean isBuffers) {
      this.holder = holder;
      this.isBuffers = isBuffers;
    }

    public long bytes() {
      return held;
    }

    /**
     * Sets the size of something that can spill or do without, or returns false and changes
     * nothing. It never waits. An operator may have two thirds of what the other holders leave.
     */
    public boolean tryResize(long bytes) {
      if (!count(bytes, limit - Math.max(bytes / 2, limit / 6))) {
        return false;
      }
      long more = grains(bytes) - drawn;
      if (more <= 0 || (!isBuffers && bytes <= ALWAYS_ALLOWED)) {
        adjust(more);
      } else if (isBuffers ? account.tryTakeAhead(more) : account.tryTake(more, bytes / 2)) {
        readAhead += isBuffers ? more : 0;
      } else {
        uncount(bytes);
        return false;
      }
      held = bytes;
      drawn += more;
      return true;
    }

    /**
     * Sets the size of something that cannot spill. It may wait for other queries, and fails the
     * query if there is no room. Shrinking does neither.
     */
    public void resize(long bytes) {
      resize(bytes, 0);
    }

    /**
     * Does the same, but the query's limit leaves alone a size that a few batches in flight have.
     */
    public void resize(long bytes, long inFlightBytes) {
      resize(bytes, inFlightBytes, bytes);
    }

    /**
     * Does the same for arrays that double by themselves, and are measured afterwards. The budget
     * keeps room for their next doubling.
     */
    public void resizeGrowing(long bytes, long inFlightBytes) {
      resize(bytes, inFlightBytes, 2 * bytes);
    }

    private void resize(long bytes, long inFlightBytes, long heapBytes) {
      if (!count(
          bytes, bytes <= Math.max(ALWAYS_ALLOWED, inFlightBytes) ? Long.MAX_VALUE : limit)) {
        throw new LockstepException(
            Code.LIMIT,
            holder + " needs more than the memory limit of " + limit + " bytes; raise memoryLimit");
      }
      long more = grains(heapBytes) - drawn;
      if (more <= 0 || (!isBuffers && bytes <= ALWAYS_ALLOWED)) {
        adjust(more);
      } else {
        try {
          account.take(more, holder, checkCancelled);
        } catch (RuntimeException e) {
          uncount(bytes);
          throw e;
        }
      }
      held = bytes;
      drawn += more;
    }

    /** Sets the size of something that is in memory already, and will not grow. It never fails. */
    public void settle(long bytes) {
      count(bytes, Long.MAX_VALUE);
      adjust(grains(bytes) - drawn);
      held = bytes;
      drawn = grains(bytes);
    }

    /** Counts a new size against the query's limit, unless growing would pass the ceiling. */
    private boolean count(long bytes, long ceiling) {
      long change = bytes - held;
      if (!isBuffers && change != 0 && used.addAndGet(change) > ceiling && change > 0) {
        uncount(bytes);
        return false;
      }
      return true;
    }

    private void uncount(long bytes) {
      used.addAndGet(isBuffers ? 0 : held - bytes);
    }

    private void adjust(long change) {
      long returned = Math.min(readAhead, -change);
      if (returned > 0) {
        readAhead -= returned;
        account.countAhead(-returned);
      }
      if (change != 0) {
        account.adjust(change);
      }
    }

    /** Gives everything back. The reservation may be used again. */
    @Override
    public void close() {
      settle(0);
    }
  }

  private static long grains(long bytes) {
    return bytes & -GRAIN;
  }
}
