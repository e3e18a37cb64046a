package dev.lockstep.engine.internal.join;

import com.google.common.math.LongMath;
import dev.lockstep.engine.TimeRange;

/**
 * The part of the probe that lies before where the merge began. A merge that looks back starts at
 * its first driver row, and reads earlier ranges, each longer than the last, only while some row
 * still lacks a match. So a late range of the driver costs no more than an early one.
 */
final class ProbeHistory {
  private static final int GROWTH = 8;

  private final JoinRun run;
  private final TimedRows present;
  private final boolean seeks;
  private long start;
  private long span = 1;

  /**
   * Opens the probe.
   *
   * @param earliest the first time that can ever be wanted
   * @param likely a time from which on the rows are certainly wanted
   */
  ProbeHistory(JoinRun run, long earliest, long likely, long last) {
    this.run = run;
    this.seeks = run.probeSeeks();
    boolean lazy = earliest < likely && seeks;
    long first = lazy ? likely : earliest;
    this.present = run.readProbe(new TimeRange(first, last), null);
    this.start = lazy ? likely : Long.MIN_VALUE;
    if (lazy && present.hasRow()) {
      long batchEnd = present.times()[present.batch().size() - 1];
      span = Math.max(1, LongMath.saturatedSubtract(batchEnd, likely));
    }
  }

  /** Returns the rows from where the merge began. */
  TimedRows present() {
    return present;
  }

  /** Returns the time before which wanted rows may still be unread. */
  long start() {
    return start;
  }

  boolean canExtend() {
    return seeks;
  }

  /** Notes that the rows before a time have been dropped, and returns the new start. */
  long forgetBefore(long time) {
    start = Math.max(start, time);
    return start;
  }

  /** Opens the range just before {@link #start}, which moves back, though not past the floor. */
  TimedRows extend(long floor) {
    long last = start - 1;
    long next = LongMath.saturatedSubtract(start, span);
    boolean passesFirstRow = span == Long.MAX_VALUE || next <= run.likelyFirstProbeTime();
    start = passesFirstRow ? floor : Math.max(floor, next);
    TimedRows range = run.readProbe(new TimeRange(start, last), null);
    span = LongMath.saturatedMultiply(span, range.hasRow() ? GROWTH : GROWTH * GROWTH);
    return range;
  }
}
