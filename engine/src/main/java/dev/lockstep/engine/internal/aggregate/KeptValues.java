package dev.lockstep.engine.internal.aggregate;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Footprint;

/**
 * Estimates the strings and other long values that a function's states keep alive, so that no
 * function has to measure them row by row. A state of fixed size keeps the arguments of one row,
 * and any other those of a row for every so many of its own bytes.
 */
final class KeptValues {
  private static final int STATE_BYTES_PER_ROW = 120;

  /** What a function counts by itself for a decimal or another small object. */
  private static final int COUNTED_BYTES = 49;

  private final boolean oneRowPerGroup;
  private long rowBytes;

  /** At most so much has been shown to the function. */
  private long seenBytes;

  KeptValues(boolean oneRowPerGroup) {
    this.oneRowPerGroup = oneRowPerGroup;
  }

  void see(Batch arguments) {
    long perRow = 0;
    for (int column = 0; column < arguments.width() && arguments.size() > 0; column++) {
      Vector vector = arguments.column(column);
      long bytes = 0;
      long values = vector.size();
      if (vector instanceof TextVector text) {
        bytes = Footprint.stringBytes(text);
        values = Math.min(values, text.dictionary().size());
      } else if (vector instanceof ObjectVector) {
        bytes = Math.max(0, vector.bytes() - COUNTED_BYTES * values);
      }
      perRow += bytes / values;
      seenBytes += bytes;
    }
    rowBytes = Math.max(rowBytes, perRow);
  }

  /** Notes that states have been merged in from those of another estimate. */
  void learnFrom(KeptValues other) {
    rowBytes = Math.max(rowBytes, other.rowBytes);
    seenBytes = other == this ? seenBytes : LongMath.saturatedAdd(seenBytes, other.seenBytes);
  }

  long bytes(int groups, long stateBytes) {
    long rows = oneRowPerGroup ? groups : stateBytes / STATE_BYTES_PER_ROW;
    return Math.min(seenBytes, rows * rowBytes);
  }
}
