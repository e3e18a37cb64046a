package dev.lockstep.engine.internal.key;

import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;
import java.util.Arrays;

/** Numbers longs, or doubles by their bits. The two zeros are one value, and so are all NaNs. */
final class NumberColumnIds extends ColumnIds {
  private final LongIds table = new LongIds();
  private final boolean floating;
  private long[] scratch = {};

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
    long[] keys =
        vector instanceof LongVector longs
            ? longs.values()
            : bitsOf((DoubleVector) vector, from, to);
    int start = from;
    for (int row = from; nulls != null && row < to; row++) {
      if (nulls[row]) {
        table.resolve(keys, start, row, ids, add);
        ids[row] = resolveNull(add);
        start = row + 1;
      }
    }
    table.resolve(keys, start, to, ids, add);
  }

  private long[] bitsOf(DoubleVector vector, int from, int to) {
    scratch = scratch.length < to ? new long[vector.size()] : scratch;
    double[] values = vector.values();
    long[] keys = scratch;
    for (int row = from; row < to; row++) {
      keys[row] = bits(values[row]);
    }
    return keys;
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
