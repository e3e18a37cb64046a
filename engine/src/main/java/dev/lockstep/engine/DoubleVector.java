package dev.lockstep.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Floating-point numbers. */
public final class DoubleVector extends Vector {
  private final double[] values;

  /** Takes over the arrays; {@code nulls} may be null if no row is NULL. */
  public DoubleVector(double[] values, boolean @Nullable [] nulls, int size) {
    super(size, nulls);
    this.values = values;
  }

  /** Returns the backing array, which must not be changed. */
  public double[] values() {
    return values;
  }

  @Override
  public @Nullable Double get(int row) {
    return isNull(row) ? null : values[row];
  }

  @Override
  public DoubleVector gather(int[] rows, int count) {
    double[] gathered = new double[count];
    if (size() > 0) {
      for (int i = 0; i < count; i++) {
        gathered[i] = values[Math.max(0, rows[i])];
      }
    }
    return new DoubleVector(gathered, gatherNulls(rows, count), count);
  }

  @Override
  public DoubleVector slice(int from, int to) {
    return new DoubleVector(Arrays.copyOfRange(values, from, to), sliceNulls(from, to), to - from);
  }

  @Override
  public long bytes() {
    return bytes(Double.BYTES);
  }
}
