package dev.lockstep.adapter.internal.io;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;

/**
 * Keeps the batches that are read from files and written to them small, however long their text.
 */
public final class BatchSizes {
  /** A batch has fewer rows than usual rather than take much more than this. */
  public static final long MOST_BYTES = Math.min(4 << 20, Runtime.getRuntime().maxMemory() / 128);

  private BatchSizes() {}

  /** Returns the bytes of each row's text and binary values, counted each time that they occur. */
  public static long[] ofVariableParts(Batch batch) {
    long[] bytes = new long[batch.size()];
    for (int column = 0; column < batch.width(); column++) {
      Vector vector = batch.column(column);
      if (vector instanceof TextVector || vector instanceof ObjectVector) {
        for (int row = 0; row < bytes.length; row++) {
          Object value = vector.get(row);
          bytes[row] +=
              value instanceof String text
                  ? text.length()
                  : value instanceof byte[] binary ? binary.length : 0;
        }
      }
    }
    return bytes;
  }
}
