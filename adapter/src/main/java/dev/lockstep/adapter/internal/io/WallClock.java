package dev.lockstep.adapter.internal.io;

import dev.lockstep.engine.internal.time.Timestamps;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * Turns what the clocks of a zone show into an instant, as {@link Timestamps#fromLocal} does, but
 * with one look-up a day. One thread uses it at a time.
 */
public final class WallClock {
  private final ZoneId zone;
  private final boolean fixed;
  private long knownDay = Long.MIN_VALUE;
  private long offset;

  public WallClock(ZoneId zone) {
    this.zone = zone;
    this.fixed = zone.getRules().isFixedOffset();
    this.offset = lookUp(0);
  }

  /** Returns the seconds to take from a local time, which is in seconds since 1970-01-01 00:00. */
  public long offsetAt(long localSecond) {
    if (fixed) {
      return offset;
    }
    long day = Math.floorDiv(localSecond, Timestamps.SECONDS_PER_DAY);
    if (day != knownDay) {
      long midnight = day * Timestamps.SECONDS_PER_DAY;
      long early = lookUp(midnight);
      if (early != lookUp(midnight + Timestamps.SECONDS_PER_DAY - 1)) {
        return lookUp(localSecond);
      }
      knownDay = day;
      offset = early;
    }
    return offset;
  }

  private long lookUp(long localSecond) {
    LocalDateTime local = LocalDateTime.ofEpochSecond(localSecond, 0, ZoneOffset.UTC);
    return zone.getRules().getOffset(local).getTotalSeconds();
  }
}
