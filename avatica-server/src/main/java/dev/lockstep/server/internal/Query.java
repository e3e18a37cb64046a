package dev.lockstep.server.internal;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.jdbc.internal.driver.ResultCursor;
import dev.lockstep.session.internal.command.StatementFailures;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.apache.calcite.avatica.AvaticaStatement;
import org.apache.calcite.avatica.Meta.Frame;
import org.jspecify.annotations.Nullable;

/**
 * One run of a statement, from its text to its last frame. It ends once, and is logged then. Any
 * thread may stop it without waiting: whichever thread is last to use the reader closes it.
 */
final class Query {
  /** Enough to hide the cost of a request, and few enough to keep a frame at a few megabytes. */
  private static final int FRAME_CELLS = 50_000;

  private static final long FRAME_BYTES = 4 << 20;

  private final String sql;
  private final QueryLog log;
  private final Cancellation cancellation;
  private final Lock reading = new ReentrantLock();
  private volatile @Nullable LockstepException failure;
  private volatile boolean running = true;
  private volatile long rowsSent;
  private BatchReader reader = BatchReader.of(List.of());
  private List<Column> columns = List.of();
  private ZoneId zone = ZoneOffset.UTC;
  private @Nullable Batch batch;
  private int row;

  Query(String sql, Duration timeout, QueryLog log) {
    this.sql = sql;
    this.log = log;
    this.cancellation = new Cancellation(timeout);
  }

  String sql() {
    return sql;
  }

  Cancellation cancellation() {
    return cancellation;
  }

  boolean isRunning() {
    return running;
  }

  /** Does a part of the query's work; if that fails, so does the query. */
  <T> T step(Supplier<T> work) {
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

  /** Takes over a result, of which at most {@code maxRows} rows are sent unless that is 0. */
  void open(StatementOutcome.Rows rows, long maxRows, ZoneId sessionZone) {
    reading.lock();
    try {
      reader = new ResultCursor(rows.reader(), cancellation, maxRows);
      columns = rows.columns();
      zone = sessionZone;
    } finally {
      reading.unlock();
    }
  }

  /** Returns the next rows. The client's default of 100 is taken as no wish at all. */
  Frame fetch(long offset, int wantedRows) {
    boolean chosen = wantedRows > 0 && wantedRows != AvaticaStatement.DEFAULT_FETCH_SIZE;
    return step(() -> read(offset, chosen ? wantedRows : Integer.MAX_VALUE));
  }

  private Frame read(long offset, int mostRows) {
    if (offset != rowsSent) {
      // A request that was repeated after a lost reply would otherwise skip rows unnoticed.
      throw new LockstepException(
          Code.INVALID_VALUE,
          "Rows were asked for from offset " + offset + ", but the result is at " + rowsSent);
    }
    int limit = Math.min(mostRows, 1 + FRAME_CELLS / Math.max(1, columns.size()));
    List<Object> rows = new ArrayList<>();
    long bytes = 0;
    Batch current = unreadBatch();
    while (current != null && rows.size() < limit && bytes < FRAME_BYTES) {
      rows.add(Wire.row(current, row++, columns, zone));
      bytes += current.bytes() / current.size();
      current = unreadBatch();
    }
    rowsSent = offset + rows.size();
    if (current == null) {
      checkNotFailed();
      succeed(rowsSent);
    }
    return new Frame(offset, current == null, rows);
  }

  private @Nullable Batch unreadBatch() {
    if (batch == null || row == batch.size()) {
      batch = reader.next();
      row = 0;
    }
    return batch;
  }

  void succeed(long rows) {
    end(rows, null);
  }

  void stop(LockstepException reason) {
    end(rowsSent, reason);
    cancellation.cancel();
    releaseIfEnded();
  }

  private synchronized void end(long rows, @Nullable LockstepException reason) {
    if (running) {
      failure = reason;
      running = false;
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
    if (!running && reading.tryLock()) {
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
