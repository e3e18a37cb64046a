package dev.lockstep.engine.internal.time;

import com.google.common.math.LongMath;
import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/**
 * Converts between instants and what a zone's clocks show, for one time after another. It looks an
 * offset up only when a time is beyond the transitions round the last one. It is for one thread.
 */
public final class WallClock {
  private final long ticksPerSecond;
  private final long nanosPerTick;
  private final ZoneRules rules;
  private long firstSecond = Long.MAX_VALUE;
  private long endSecond = Long.MIN_VALUE;
  private int offset;

  // The readings that share the offset of the last one, and those of them that are shown twice.
  private long firstReading = Long.MAX_VALUE;
  private long endReading = Long.MIN_VALUE;
  private long firstRepeatedReading;
  private int readingOffset;

  /** Creates a clock for times in whole seconds. */
  public WallClock(ZoneId zone) {
    this(0, zone);
  }

  public WallClock(int digits, ZoneId zone) {
    this.ticksPerSecond = Timestamps.ticksPerSecond(digits);
    this.nanosPerTick = Timestamps.nanosPerTick(digits);
    this.rules = zone.getRules();
  }

  /**
   * Returns the first tick since which the clocks have had the same offset, and have shown the same
   * multiple of some seconds, as they do at a time.
   */
  public long startOfStep(long ticks, int seconds) {
    long local = localSecond(ticks);
    return LongMath.saturatedMultiply(
        Math.max(firstSecond, local - offset - Math.floorMod(local, seconds)), ticksPerSecond);
  }

  /** Returns the first tick after that step. */
  public long endOfStep(long ticks, int seconds) {
    long local = localSecond(ticks);
    return LongMath.saturatedMultiply(
        Math.min(endSecond, local - offset - Math.floorMod(local, seconds) + seconds),
        ticksPerSecond);
  }

  /** Returns the local date, in days since 1970-01-01. */
  public long epochDay(long ticks) {
    return Math.floorDiv(localSecond(ticks), Timestamps.SECONDS_PER_DAY);
  }

  public long nanoOfDay(long ticks) {
    return Math.floorMod(localSecond(ticks), Timestamps.SECONDS_PER_DAY)
            * Timestamps.NANOS_PER_SECOND
        + (ticks - secondOf(ticks) * ticksPerSecond) * nanosPerTick;
  }

  /**
   * Returns the seconds to take from a reading of the clocks, in seconds since 1970-01-01 00:00, to
   * get its instant. As in {@link Timestamps#fromLocal}, a reading that is skipped or shown twice
   * has the offset from before the change.
   */
  public int offsetOfReading(long reading) {
    if (reading < firstReading || reading >= endReading) {
      lookUpReading(reading);
    }
    return readingOffset;
  }

  /** Returns what the clocks show at an instant, in ticks since they showed 1970-01-01 00:00. */
  public long readingOf(long ticks) {
    localSecond(ticks);
    return Math.addExact(ticks, offset * ticksPerSecond);
  }

  /** Returns the instant of a reading in ticks, by {@link #offsetOfReading}. */
  public long instantOf(long reading) {
    return Math.subtractExact(
        reading, offsetOfReading(Math.floorDiv(reading, ticksPerSecond)) * ticksPerSecond);
  }

  /**
   * Returns the last instant, up to a limit, at which the clocks showed a reading or jumped past
   * it.
   */
  public long latestInstantOf(long reading, long limit) {
    long first = instantOf(reading);
    long second = first + repeatsAfter(Math.floorDiv(reading, ticksPerSecond)) * ticksPerSecond;
    if (readingOf(first) != reading) {
      return firstSecond * ticksPerSecond;
    }
    return second <= limit ? second : first;
  }

  /** Returns the seconds after which the clocks show a reading a second time, or 0. */
  public int repeatsAfter(long reading) {
    offsetOfReading(reading);
    return reading < firstRepeatedReading ? 0 : (int) (endReading - firstRepeatedReading);
  }

  private void lookUpReading(long reading) {
    // No offset is as long as a day, so every change before this instant is behind the reading.
    Instant early = Instant.ofEpochSecond(reading - Timestamps.SECONDS_PER_DAY);
    ZoneOffsetTransition previous = rules.previousTransition(early.plusSeconds(1));
    ZoneOffsetTransition next = rules.nextTransition(early);
    while (next != null && firstReadingAfter(next) <= reading) {
      previous = next;
      next = rules.nextTransition(next.getInstant());
    }
    firstReading = previous == null ? Long.MIN_VALUE : firstReadingAfter(previous);
    endReading = next == null ? Long.MAX_VALUE : firstReadingAfter(next);
    firstRepeatedReading =
        next == null ? endReading : next.toEpochSecond() + next.getOffsetAfter().getTotalSeconds();
    readingOffset =
        (previous == null ? rules.getOffset(early) : previous.getOffsetAfter()).getTotalSeconds();
  }

  private static long firstReadingAfter(ZoneOffsetTransition change) {
    return change.toEpochSecond()
        + Math.max(
            change.getOffsetBefore().getTotalSeconds(), change.getOffsetAfter().getTotalSeconds());
  }

  /** The JIT multiplies in place of dividing by a constant, which is several times as fast. */
  private long secondOf(long ticks) {
    if (ticksPerSecond == 1_000_000) {
      return Math.floorDiv(ticks, 1_000_000L);
    }
    return ticksPerSecond == Timestamps.NANOS_PER_SECOND
        ? Math.floorDiv(ticks, Timestamps.NANOS_PER_SECOND)
        : Math.floorDiv(ticks, ticksPerSecond);
  }

  private long localSecond(long ticks) {
    long second = secondOf(ticks);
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
