package dev.lockstep.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Decimals, byte arrays and whatever else has no primitive form. */
public final class ObjectVector extends Vector {
  private static final int TYPICAL_BYTES = 48;

  private final @Nullable Object[] values;

  /** Takes over the arrays; {@code nulls} may be null if no row is NULL. */
  public ObjectVector(@Nullable Object[] values, boolean @Nullable [] nulls, int size) {
    super(size, nulls);
    this.values = values;
  }

  /** Returns the backing array, which must not be changed. */
  public @Nullable Object[] values() {
    return values;
  }

  @Override
  public @Nullable Object get(int row) {
    return isNull(row) ? null : values[row];
  }

  @Override
  public ObjectVector gather(int[] rows, int count) {
    @Nullable Object[] gathered = new Object[count];
    if (size() > 0) {
      for (int i = 0; i < count; i++) {
        gathered[i] = values[Math.max(0, rows[i])];
      }
    }
    return new ObjectVector(gathered, gatherNulls(rows, count), count);
  }

  @Override
  public ObjectVector slice(int from, int to) {
    return new ObjectVector(Arrays.copyOfRange(values, from, to), sliceNulls(from, to), to - from);
  }

  @Override
  public long bytes() {
    return bytes(TYPICAL_BYTES);
  }
}
