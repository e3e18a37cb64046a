package dev.lockstep.engine.internal.key;

import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;
import java.util.Arrays;

/** Numbers longs, or doubles by their bits. The two zeros are one value, and so are all NaNs. */
final class NumberColumnIds extends ColumnIds {
  private final LongIds table = new LongIds();
  private final boolean floating;

  NumberColumnIds(boolean floating, boolean nullsMatch) {
    super(nullsMatch);
    this.floating = floating;
  }

  static long bits(double value) {
    return Double.doubleToLongBits(value + 0.0);
  }

  @Override
  int size() {
    return table.size();
  }

  @Override
  long bytes() {
    return table.bytes();
  }

  @Override
  long growthBytes(int more) {
    return table.growthBytes(more);
  }

  @Override
  int skipId() {
    return table.skipId();
  }

  @Override
  void resolve(Vector vector, int from, int to, int[] ids, boolean add) {
    boolean[] nulls = vector.nulls();
    if (vector instanceof LongVector longs && nulls == null) {
      table.resolve(longs.values(), from, to, ids, add);
    } else if (vector instanceof LongVector longs) {
      long[] values = longs.values();
      for (int row = from; row < to; row++) {
        ids[row] = nulls != null && nulls[row] ? resolveNull(add) : table.resolve(values[row], add);
      }
    } else {
      double[] values = ((DoubleVector) vector).values();
      for (int row = from; row < to; row++) {
        long bits = bits(values[row]);
        ids[row] = nulls != null && nulls[row] ? resolveNull(add) : table.resolve(bits, add);
      }
    }
  }

  @Override
  Vector values(int[] ids, int count) {
    if (floating) {
      double[] values = new double[count];
      Arrays.setAll(values, i -> Double.longBitsToDouble(table.value(ids[i])));
      return new DoubleVector(values, nulls(ids, count), count);
    }
    long[] values = new long[count];
    Arrays.setAll(values, i -> table.value(ids[i]));
    return new LongVector(values, nulls(ids, count), count);
  }
}
