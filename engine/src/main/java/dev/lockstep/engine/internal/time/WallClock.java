package dev.lockstep.engine.internal.time;

import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/**
 * Reads a zone's clocks at one timestamp after another. It looks an offset up only when a time is
 * beyond the transitions round the last one. It is for one thread.
 */
public final class WallClock {
  private final long ticksPerSecond;
  private final long nanosPerTick;
  private final ZoneRules rules;
  private long firstSecond = Long.MAX_VALUE;
  private long endSecond = Long.MIN_VALUE;
  private int offset;

  public WallClock(int digits, ZoneId zone) {
    this.ticksPerSecond = Timestamps.ticksPerSecond(digits);
    this.nanosPerTick = Timestamps.nanosPerTick(digits);
    this.rules = zone.getRules();
  }

  /** Returns the local date, in days since 1970-01-01. */
  public long epochDay(long ticks) {
    return Math.floorDiv(localSecond(ticks), Timestamps.SECONDS_PER_DAY);
  }

  public long nanoOfDay(long ticks) {
    return Math.floorMod(localSecond(ticks), Timestamps.SECONDS_PER_DAY)
            * Timestamps.NANOS_PER_SECOND
        + Math.floorMod(ticks, ticksPerSecond) * nanosPerTick;
  }

  private long localSecond(long ticks) {
    long second = Math.floorDiv(ticks, ticksPerSecond);
    if (second < firstSecond || second >= endSecond) {
      Instant instant = Instant.ofEpochSecond(second);
      ZoneOffsetTransition previous = rules.previousTransition(instant.plusSeconds(1));
      ZoneOffsetTransition next = rules.nextTransition(instant);
      firstSecond = previous == null ? Long.MIN_VALUE : previous.toEpochSecond();
      endSecond = next == null ? Long.MAX_VALUE : next.toEpochSecond();
      offset = rules.getOffset(instant).getTotalSeconds();
    }
    return second + offset;
  }
}
