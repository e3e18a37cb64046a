package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.Constant;
import dev.lockstep.engine.internal.time.Span;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * Windows that begin at regular times.
 *
 * @param step the distance between starts, which is at most the size
 * @param zone the zone on whose clocks the windows lie
 * @param origin a time at which a window starts; without one they are counted from the epoch
 * @param startAtFirstRow whether the time of the first row is the origin
 */
public record Intervals(
    Span size,
    Span step,
    Span offset,
    int digits,
    ZoneId zone,
    @Nullable Expression origin,
    boolean startAtFirstRow) {

  boolean overlap() {
    return !size.equals(step);
  }

  /** Returns the windows of one run, whose first row has the given time. */
  WindowGrid grid(Execution execution, long firstTime) {
    Long start = origin == null ? null : (Long) Constant.valueOf(origin, execution);
    return new IntervalGrid(this, startAtFirstRow ? Long.valueOf(firstTime) : start);
  }
}
