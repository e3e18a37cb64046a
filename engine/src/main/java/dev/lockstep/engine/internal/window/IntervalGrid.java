package dev.lockstep.engine.internal.window;

import com.google.common.math.LongMath;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.engine.internal.time.TimeGrid;
import dev.lockstep.engine.internal.time.Timestamps;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import org.jspecify.annotations.Nullable;

/**
 * The windows of an {@link Intervals}. Those that are not simply the zone's days or months are laid
 * out on its clock face, so that they keep their times of day.
 */
final class IntervalGrid implements WindowGrid {
  private final TimeGrid starts;
  private final int digits;
  private final ZoneId zone;
  private final boolean overlap;
  private final boolean onClockFace;
  private final long size;

  IntervalGrid(Intervals intervals, @Nullable Long origin) {
    digits = intervals.digits();
    zone = intervals.zone();
    overlap = intervals.overlap();
    onClockFace =
        !zone.equals(ZoneOffset.UTC) && (overlap || intervals.size().unit() == Span.Unit.NANOS);
    size = intervals.size().usualTicks(digits);
    ZoneId gridZone = onClockFace ? ZoneOffset.UTC : zone;
    starts =
        origin == null
            ? TimeGrid.of(intervals.step(), intervals.offset(), digits, gridZone)
            : TimeGrid.through(toAxis(origin), intervals.step(), digits, gridZone);
  }

  @Override
  public long start(long window) {
    return fromAxis(starts.start(window));
  }

  @Override
  public long end(long window) {
    return overlap
        ? fromAxis(LongMath.saturatedAdd(starts.start(window), size))
        : start(window + 1);
  }

  @Override
  public long firstAt(long time) {
    if (!overlap) {
      return lastAt(time);
    }
    long window = next(starts.index(LongMath.saturatedSubtract(toAxis(time), size)));
    while (onClockFace && end(window) <= time && end(window) < Long.MAX_VALUE) {
      window = next(window);
    }
    return window;
  }

  @Override
  public long lastAt(long time) {
    long window = starts.index(toAxis(time));
    while (onClockFace && start(window + 1) <= time && start(window + 1) < Long.MAX_VALUE) {
      window++;
    }
    return window;
  }

  /** Passes over the windows whose start the zone's clocks skip. */
  @Override
  public long next(long window) {
    long next = window + 1;
    if (onClockFace || !starts.isFixed()) {
      while (start(next) == start(next + 1) && start(next) < Long.MAX_VALUE) {
        next++;
      }
    }
    return next;
  }

  private long toAxis(long time) {
    if (!onClockFace) {
      return time;
    }
    return LongMath.saturatedAdd(
        time, ticks(zone.getRules().getOffset(Timestamps.toInstant(time, digits))));
  }

  /** Returns the first moment at which the clocks show a reading or a later one. */
  private long fromAxis(long reading) {
    if (!onClockFace || reading == Long.MAX_VALUE) {
      return reading;
    }
    LocalDateTime local = Timestamps.toLocal(reading, digits, ZoneOffset.UTC);
    ZoneOffsetTransition change = zone.getRules().getTransition(local);
    return change != null && change.isGap()
        ? Timestamps.fromInstant(change.getInstant(), digits)
        : LongMath.saturatedSubtract(reading, ticks(zone.getRules().getOffset(local)));
  }

  private long ticks(ZoneOffset offset) {
    return offset.getTotalSeconds() * Timestamps.ticksPerSecond(digits);
  }
}
