package dev.lockstep.adapter.internal.text;

import dev.lockstep.adapter.internal.io.DataFile.Bounds;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.time.Timestamps;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The earliest and the latest of some times, and whether they came in ascending order. */
final class TimeExtent {
  private long firstSecond = Long.MAX_VALUE;
  private int firstNanos;
  private long lastSecond = Long.MIN_VALUE;
  private int lastNanos;
  private boolean ascends = true;
  private int count;

  void add(long second, int nanos) {
    if (second > lastSecond || (second == lastSecond && nanos >= lastNanos)) {
      lastSecond = second;
      lastNanos = nanos;
    } else {
      ascends = false;
    }
    if (second < firstSecond || (second == firstSecond && nanos < firstNanos)) {
      firstSecond = second;
      firstNanos = nanos;
    }
    count++;
  }

  boolean ascends() {
    return ascends;
  }

  /** Returns the bounds of a column of {@code rows} cells, or null if its type cannot hold them. */
  @Nullable Bounds bounds(int digits, long rows) {
    try {
      return new Bounds(
          Timestamps.fromInstant(Instant.ofEpochSecond(firstSecond, firstNanos), digits),
          Timestamps.fromInstant(Instant.ofEpochSecond(lastSecond, lastNanos), digits),
          count < rows);
    } catch (LockstepException e) {
      return null;
    }
  }
}
