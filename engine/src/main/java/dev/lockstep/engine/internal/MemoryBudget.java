package dev.lockstep.engine.internal;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The memory that all tables, queries, open results and read-ahead of a process share. Queries draw
 * on it through their {@link MemoryPool}, and tables through an {@link Account}.
 *
 * <p>What can do without is refused early, and spills or reads less ahead. What cannot waits for as
 * long as queries that are making progress hold enough to make room, and otherwise fails. Once half
 * of the queries' room is taken, only one large query at a time, the leader, may insist on more:
 * else several that each fit alone would grow side by side until none could end.
 */
public class MemoryBudget {
  /** What Calcite, the plans and a server take of any heap. */
  private static final long FIXED_BYTES = 40 << 20;

  /** The rest is for the batches in flight and for the garbage collector. */
  private static final double HEAP_SHARE = 0.8;

  private static final long LEAST_QUERY_ROOM = 16 << 20;
  private static final long POLL_MILLISECONDS = 50;

  /** A query that has not moved for so long is a result that nobody reads. */
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(2);

  private static final MemoryBudget PROCESS = ofHeap(Runtime.getRuntime().maxMemory());

  private final long limit;
  private final long tableLimit;

  /** The accounts that hold something or wait, oldest first. */
  private final Set<Account> queries = new LinkedHashSet<>();

  private final Set<Account> tables = new LinkedHashSet<>();
  private final ReferenceQueue<Object> abandoned = new ReferenceQueue<>();
  private long used;
  private long tableBytes;
  private long readAheadBytes;
  private int waiters;
  private @Nullable Account leader;

  /** Creates a budget apart from the process's, as tests do. */
  public MemoryBudget(long limit) {
    this.limit = limit;
    this.tableLimit = limit - Math.min(limit / 4, Math.max(limit / 16, LEAST_QUERY_ROOM));
  }

  private static MemoryBudget ofHeap(long heap) {
    return new MemoryBudget(Math.max(heap / 4, (long) (HEAP_SHARE * (heap - FIXED_BYTES))));
  }

  public static MemoryBudget process() {
    return PROCESS;
  }

  public final long limit() {
    return limit;
  }

  /** Returns how much is reserved now. */
  public final synchronized long used() {
    return used;
  }

  /** Returns an empty account for tables, which is emptied once its owner is garbage. */
  public final Account openForTables(Object owner) {
    return new Account(owner, true);
  }

  final Account openForQuery(Object owner) {
    return new Account(owner, false);
  }

  /** Is asked before anything is granted that could be refused. Tests refuse the nth request. */
  protected boolean allows(long bytes) {
    return true;
  }

  private void change(Account account, long bytes) {
    used += bytes;
    account.held += bytes;
    tableBytes += account.isTables ? bytes : 0;
    Set<Account> peers = account.isTables ? tables : queries;
    if (account.held == 0 && account.waiting == 0) {
      peers.remove(account);
    } else {
      peers.add(account);
    }
    if (account == leader && isSmall(account.held) && account.waiting == 0) {
      leader = null;
    }
    if (bytes < 0 && waiters > 0) {
      notifyAll();
    }
  }

  private boolean isSmall(long bytes) {
    return bytes <= limit / 16;
  }

  private void releaseAbandoned() {
    for (Reference<?> next = abandoned.poll(); next != null; next = abandoned.poll()) {
      ((Account) next).close();
    }
  }

  /** Finds the results and tables that were dropped without being closed. */
  private void collectGarbage() {
    System.gc();
    List<Account> all = new ArrayList<>(queries);
    all.addAll(tables);
    all.stream().filter(account -> account.refersTo(null)).forEach(Account::close);
  }

  private long shortfall(Account account, long bytes) {
    long overall = used + bytes - limit;
    if (!account.isTables) {
      return overall;
    }
    // A small INSERT holds the writers' lock, and should not wait for queries that are a little
    // over.
    long overdraft = account.held + bytes <= MemoryPool.ALWAYS_ALLOWED ? limit / 8 : 0;
    return Math.max(overall - overdraft, tableBytes + bytes - tableLimit);
  }

  /** Returns whether an account may grow as far as other large queries go; it may become leader. */
  private boolean takesTurn(Account account, long bytes) {
    if (account.isTables
        || isSmall(account.held + bytes)
        || used + bytes - tableBytes <= (limit - tableBytes) / 2) {
      return true;
    }
    if (leader == null || (leader.waiting == 0 && leader.idleNanos() > IDLE_NANOS / 4)) {
      leader = account;
    }
    return leader == account;
  }

  /** Returns whether waiting cannot help an account, or it must give way to end a deadlock. */
  private boolean mustFail(Account account, long bytes) {
    long moving = 0;
    long stuck = 0;
    Account youngest = null;
    for (Account other : queries) {
      if (other.waiting > 0) {
        stuck += other.held;
        youngest = other != leader && other.held > 0 ? other : youngest;
      } else if (other.idleNanos() < IDLE_NANOS) {
        moving += other.held;
      }
    }
    long own = account.isTables ? 0 : account.held;
    if ((account.isTables && tableBytes + bytes > tableLimit)
        || shortfall(account, bytes) > moving + stuck - own) {
      return true;
    }
    Account first = leader != null && leader.waiting > 0 ? leader : account;
    long needed = shortfall(first, first.wanted);
    return account == youngest
        && needed > moving
        && (first == account || needed <= moving + stuck - first.held);
  }

  private LockstepException refusal(Account account, long bytes, String holder) {
    if (account.isTables && tableBytes + bytes > tableLimit) {
      return new LockstepException(
          Code.LIMIT,
          "The tables in memory would take more than "
              + (tableLimit >> 20)
              + " MB; query the files where they lie, drop a table, or give Java more with -Xmx");
    }
    long others = used - tableBytes - (account.isTables ? 0 : account.held);

    return new LockstepException(
        Code.LIMIT,
        holder
            + " needs more than is left of the "
            + (limit >> 20)
            + " MB that Java's heap has for data; "
            + (tableBytes >> 20 > 0 ? "tables take " + (tableBytes >> 20) + " MB; " : "")
            + (others >> 20 > 0
                ? "other queries and open results take "
                    + (others >> 20)
                    + " MB; close results, run fewer queries at once, or "
                : "")
            + "give Java more with -Xmx");
  }

  /** What one query, or one table with its children, holds. Any thread may use it. */
  public final class Account extends WeakReference<Object> {
    private final boolean isTables;
    private long held;
    private long readAhead;
    private int waiting;
    private long wanted;
    private volatile boolean moved = true;
    private long lastMoved;

    private Account(Object owner, boolean isTables) {
      super(owner, abandoned);
      this.isTables = isTables;
    }

    /**
     * Takes more, waiting if other queries are likely to make room.
     *
     * @param holder names what needs it, as in "The sort"
     * @throws LockstepException if there is no room, or {@code checkCancelled} throws
     */
    public void take(long bytes, String holder, Runnable checkCancelled) {
      synchronized (MemoryBudget.this) {
        releaseAbandoned();
        if (!allows(bytes)) {
          throw refusal(this, bytes, holder);
        }
        if (shortfall(this, bytes) > 0 || !takesTurn(this, bytes)) {
          await(bytes, holder, checkCancelled);
        }
        change(this, bytes);
      }
    }

    private void await(long bytes, String holder, Runnable checkCancelled) {
      waiters++;
      waiting++;
      boolean collected = false;
      try {
        change(this, 0);
        while (!takesTurn(this, bytes) || shortfall(this, bytes) > 0) {
          checkCancelled.run();
          wanted = bytes;
          if (!mustFail(this, bytes)) {
            MemoryBudget.this.wait(POLL_MILLISECONDS);
          } else if (collected || shortfall(this, bytes) > used - held) {
            throw refusal(this, bytes, holder);
          } else {
            collectGarbage();
            collected = true;
          }
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new LockstepException(Code.CANCELLED, "The statement was interrupted", e);
      } finally {
        waiters--;
        waiting--;
        moved = true;
        change(this, 0);
      }
    }

    /** Takes more if nobody waits, and if that leaves some spare and an eighth of the room. */
    boolean tryTake(long bytes, long spare) {
      synchronized (MemoryBudget.this) {
        releaseAbandoned();
        boolean granted =
            (waiters == 0 || this == leader)
                && used + bytes + spare <= limit - (limit - tableBytes) / 8
                && allows(bytes);
        if (granted) {
          change(this, bytes);
        }
        return granted;
      }
    }

    /** Takes more for rows that nobody has asked for yet, unless memory is contested. */
    boolean tryTakeAhead(long bytes) {
      synchronized (MemoryBudget.this) {
        boolean granted =
            !isContested()
                && readAheadBytes + bytes <= (limit - tableBytes) / 4
                && tryTake(bytes, 0);
        if (granted) {
          countAhead(bytes);
        }
        return granted;
      }
    }

    /** Returns whether other queries hold over a quarter of what the tables leave. */
    boolean isContested() {
      synchronized (MemoryBudget.this) {
        return used - tableBytes - held > (limit - tableBytes) / 4;
      }
    }

    /** Notes that more, or less, of what is held is read ahead. */
    void countAhead(long bytes) {
      synchronized (MemoryBudget.this) {
        readAhead += bytes;
        readAheadBytes += bytes;
      }
    }

    /** Gives bytes back or, even beyond the limit, counts some that are in use already. */
    public void adjust(long bytes) {
      synchronized (MemoryBudget.this) {
        change(this, Math.max(bytes, -held));
      }
    }

    /** Gives everything back. */
    public void close() {
      synchronized (MemoryBudget.this) {
        countAhead(-readAhead);
        change(this, -held);
      }
    }

    /** Notes that the query makes progress. It is cheap enough to call for every batch. */
    void move() {
      if (!moved) {
        moved = true;
      }
    }

    private long idleNanos() {
      long now = System.nanoTime();
      if (moved) {
        moved = false;
        lastMoved = now;
      }
      return now - lastMoved;
    }
  }
}
