package dev.lockstep.session.internal.serving;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.session.internal.command.StatementFailures;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One run of a statement, from its text to its last row. Any thread may stop it without waiting.
 * Whichever thread is last to work on it closes its reader and logs it, and until then the server
 * counts it as running.
 */
public final class ServedQuery {
  /** Where a protocol puts the rows of a result. */
  public interface RowSink {
    /** Takes rows from one on, and returns their number, which is 0 once it has had enough. */
    int take(Batch batch, int from);
  }

  private final String sql;
  private final @Nullable QueryLogEntry log;
  private final Consumer<ServedQuery> onEnd;
  private final Cancellation cancellation;
  private final ReentrantLock reading = new ReentrantLock();
  private volatile @Nullable LockstepException failure;
  private volatile boolean running = true;
  private volatile long rowsSent;
  private boolean logged;
  private BatchReader reader = BatchReader.of(List.of());
  private @Nullable Batch batch;
  private int row;

  ServedQuery(
      String sql, Duration timeout, @Nullable QueryLogEntry log, Consumer<ServedQuery> onEnd) {
    this.onEnd = onEnd;
    this.sql = sql;
    this.log = log;
    this.cancellation = new Cancellation(timeout);
  }

  public String sql() {
    return sql;
  }

  public Cancellation cancellation() {
    return cancellation;
  }

  public boolean isRunning() {
    return running;
  }

  /** Does a part of the query's work; if that fails, so does the query. */
  public <T extends @Nullable Object> T step(Supplier<T> work) {
    reading.lock();
    try {
      checkNotFailed();
      return StatementFailures.guard(work);
    } catch (LockstepException e) {
      stop(e);
      checkNotFailed();
      throw e;
    } finally {
      reading.unlock();
      releaseIfEnded();
    }
  }

  /** Runs the statement as a step. A count ends the query; rows are for {@link #open}. */
  public StatementOutcome execute(Supplier<StatementOutcome> work) {
    return step(
        () -> {
          StatementOutcome outcome = work.get();
          if (outcome instanceof StatementOutcome.Count count) {
            succeed(count.rows());
          }
          return outcome;
        });
  }

  private void checkNotFailed() {
    LockstepException reason = failure;
    if (reason != null) {
      throw reason;
    }
  }

  /** Takes over a result. */
  public void open(BatchReader rows) {
    reading.lock();
    try {
      reader = rows;
    } finally {
      reading.unlock();
      releaseIfEnded();
    }
  }

  public long rowsSent() {
    return rowsSent;
  }

  /** Hands over the next rows, and returns whether they were the last, which ends the query. */
  public boolean send(RowSink sink) {
    return step(
        () -> {
          for (Batch current = unreadBatch(); current != null; current = unreadBatch()) {
            int taken = sink.take(current, row);
            if (taken == 0) {
              return false;
            }
            row += taken;
            rowsSent = rowsSent() + taken;
          }
          checkNotFailed();
          succeed(rowsSent);
          return true;
        });
  }

  private @Nullable Batch unreadBatch() {
    while (batch == null || row == batch.size()) {
      cancellation.check();
      batch = reader.next();
      row = 0;
      if (batch == null) {
        return null;
      }
    }
    return batch;
  }

  /** Ends the query within a step. What took effect has succeeded, even if a stop came late. */
  public synchronized void succeed(long rows) {
    failure = null;
    running = false;
    rowsSent = rows;
  }

  public void stop(LockstepException reason) {
    synchronized (this) {
      if (running) {
        failure = reason;
        running = false;
      }
    }
    cancellation.cancel();
    releaseIfEnded();
  }

  /** Ends a query that is past its time limit, even if no request is reading from it. */
  void stopIfOverdue() {
    try {
      cancellation.check();
    } catch (LockstepException e) {
      stop(e);
    }
  }

  private void releaseIfEnded() {
    if (!running && !reading.isHeldByCurrentThread() && reading.tryLock()) {
      try {
        reader.close();
        reader = BatchReader.of(List.of());
        batch = null;
      } finally {
        boolean first = !logged;
        logged = true;
        reading.unlock();
        if (first) {
          logAndEnd();
        }
      }
    }
  }

  /** The line comes first, so that a server which waits for its queries loses none of them. */
  private void logAndEnd() {
    try {
      if (log != null) {
        log.write(sql, rowsSent, failure);
      }
    } finally {
      onEnd.accept(this);
    }
  }
}
