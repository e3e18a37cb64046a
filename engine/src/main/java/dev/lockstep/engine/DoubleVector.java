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
    int signs = size() > 0 ? 0 : -1;
    for (int i = 0, end = size() > 0 ? count : 0; i < end; i++) {
      int row = rows[i];
      signs |= row;
      gathered[i] = values[Math.max(0, row)];
    }
    return new DoubleVector(gathered, gatherNulls(rows, count, signs), count);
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
