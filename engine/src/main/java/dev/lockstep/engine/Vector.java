package dev.lockstep.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One column of a batch. It is immutable: nobody writes to an array after handing it to a vector,
 * so a vector may be kept and shared between threads. Its arrays may be longer than its size, and
 * the value stored at a NULL row means nothing.
 */
public abstract sealed class Vector permits LongVector, DoubleVector, TextVector, ObjectVector {
  private final int size;
  private final boolean @Nullable [] nulls;

  Vector(int size, boolean @Nullable [] nulls) {
    this.size = size;
    this.nulls = nulls;
  }

  public final int size() {
    return size;
  }

  /** Returns true for each NULL row, or no array if no row is NULL. */
  public final boolean @Nullable [] nulls() {
    return nulls;
  }

  public final boolean isNull(int row) {
    return nulls != null && nulls[row];
  }

  /** Returns a row's stored value, boxed: a Long, a Double, a String or the object itself. */
  public abstract @Nullable Object get(int row);

  /** Returns the first {@code count} of the given rows; a negative row gives NULL. */
  public abstract Vector gather(int[] rows, int count);

  /** Returns the rows from {@code from} up to, but without, {@code to}. */
  public abstract Vector slice(int from, int to);

  /** Returns roughly how much memory the rows take. */
  public abstract long bytes();

  /** Takes the bits of all the rows together, which are negative if any row is. */
  final boolean @Nullable [] gatherNulls(int[] rows, int count, int signs) {
    if (nulls == null && signs >= 0) {
      return null;
    }
    boolean[] gathered = new boolean[count];
    boolean any = false;
    for (int i = 0; i < count; i++) {
      gathered[i] = rows[i] < 0 || isNull(rows[i]);
      any |= gathered[i];
    }
    return any ? gathered : null;
  }

  final boolean @Nullable [] sliceNulls(int from, int to) {
    return nulls == null ? null : Arrays.copyOfRange(nulls, from, to);
  }

  final long bytes(int bytesPerValue) {
    return (long) size * (nulls == null ? bytesPerValue : bytesPerValue + 1);
  }
}
