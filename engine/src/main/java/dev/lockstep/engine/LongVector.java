package dev.lockstep.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Booleans, whole numbers, dates, times and durations. */
public final class LongVector extends Vector {
  private final long[] values;

  /** Takes over the arrays; {@code nulls} may be null if no row is NULL. */
  public LongVector(long[] values, boolean @Nullable [] nulls, int size) {
    super(size, nulls);
    this.values = values;
  }

  /** Returns the backing array, which must not be changed. */
  public long[] values() {
    return values;
  }

  @Override
  public @Nullable Long get(int row) {
    return isNull(row) ? null : values[row];
  }

  @Override
  public LongVector gather(int[] rows, int count) {
    long[] gathered = new long[count];
    int signs = size() > 0 ? 0 : -1;
    for (int i = 0, end = size() > 0 ? count : 0; i < end; i++) {
      int row = rows[i];
      signs |= row;
      gathered[i] = values[Math.max(0, row)];
    }
    return new LongVector(gathered, gatherNulls(rows, count, signs), count);
  }

  @Override
  public LongVector slice(int from, int to) {
    return new LongVector(Arrays.copyOfRange(values, from, to), sliceNulls(from, to), to - from);
  }

  @Override
  public long bytes() {
    return bytes(Long.BYTES);
  }
}
