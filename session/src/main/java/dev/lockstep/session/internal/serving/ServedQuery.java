package dev.lockstep.session.internal.serving;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.session.internal.command.StatementFailures;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One run of a statement, from its text to its last row. It ends once, and is logged then. Any
 * thread may stop it without waiting: whichever thread is last to use the reader closes it.
 */
public final class ServedQuery {
  /** Where a protocol puts the rows of a result. */
  public interface RowSink {
    /** Takes rows from one on, and returns their number, which is 0 once it has had enough. */
    int take(Batch batch, int from);
  }

  private final String sql;
  private final QueryLogEntry log;
  private final Consumer<ServedQuery> onEnd;
  private final Cancellation cancellation;
  private final ReentrantLock reading = new ReentrantLock();
  private volatile @Nullable LockstepException failure;
  private volatile boolean running = true;
  private volatile long rowsSent;
  private BatchReader reader = BatchReader.of(List.of());
  private @Nullable Batch batch;
  private int row;

  ServedQuery(String sql, Duration timeout, QueryLogEntry log, Consumer<ServedQuery> onEnd) {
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

  public void succeed(long rows) {
    end(rows, null);
    releaseIfEnded();
  }

  public void stop(LockstepException reason) {
    end(rowsSent, reason);
    cancellation.cancel();
    releaseIfEnded();
  }

  private synchronized void end(long rows, @Nullable LockstepException reason) {
    if (running) {
      failure = reason;
      running = false;
      onEnd.accept(this);
      log.write(sql, rows, reason);
    }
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
        reading.unlock();
      }
    }
  }
}
