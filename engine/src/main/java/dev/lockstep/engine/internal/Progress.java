package dev.lockstep.engine.internal;

import java.util.concurrent.atomic.AtomicLong;

/** How far a query has got through its tables. Any thread may watch it. */
public final class Progress {
  private final AtomicLong rowsRead = new AtomicLong();
  private volatile long rowsExpected;

  public void expect(long rows) {
    rowsExpected = rows;
  }

  public void addRows(int rows) {
    rowsRead.addAndGet(rows);
  }

  public long rowsRead() {
    return rowsRead.get();
  }

  /** Returns an estimate from 0 to 1. A query that skips rows ends before it reaches 1. */
  public double fraction() {
    return Math.min(1, rowsRead() / (double) Math.max(1, rowsExpected));
  }
}
