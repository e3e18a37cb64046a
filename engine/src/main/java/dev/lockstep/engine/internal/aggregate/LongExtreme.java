package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;
import java.util.Arrays;

/** MIN or MAX of longs. Both are the greatest of some codes: for MIN every bit is inverted. */
final class LongExtreme implements Accumulator {
  private static final long LEAST = Long.MIN_VALUE;

  private final long inversion;
  private long[] greatest = {};

  /** Tells a group whose greatest code is {@link #LEAST} from an empty one. */
  private boolean[] sawLeast = {};

  LongExtreme(boolean max) {
    this.inversion = max ? 0 : -1;
  }

  @Override
  public void ensureCapacity(int groups) {
    int length = greatest.length;
    if (length < groups) {
      greatest = Arrays.copyOf(greatest, Accumulator.grownCapacity(length, groups));
      sawLeast = Arrays.copyOf(sawLeast, greatest.length);
      reset(length, greatest.length);
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int group) {
    boolean[] nulls = rows.column(0).nulls();
    long best = greatest[group];
    long[] values = ((LongVector) rows.column(0)).values();
    boolean seen = false;
    for (int row = from; row < to; row++) {
      if (nulls == null || !nulls[row]) {
        best = Math.max(best, values[row] ^ inversion);
        seen = true;
      }
    }
    sawLeast[group] |= seen && best == LEAST;
    greatest[group] = best;
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    boolean[] nulls = rows.column(0).nulls();
    long[] best = greatest;
    long[] values = ((LongVector) rows.column(0)).values();
    for (int row = from; row < to; row++) {
      if (nulls == null || !nulls[row]) {
        int group = groups[row];
        long code = values[row] ^ inversion;
        best[group] = larger(best[group], code);
        if (code == LEAST) {
          sawLeast[group] = true;
        }
      }
    }
  }

  /** Has no branch: in the short groups of a sliding window, one would often be mispredicted. */
  private static long larger(long left, long right) {
    long difference = left - right;
    long leftIsLess = (difference ^ ((left ^ right) & (difference ^ left))) >> 63;
    return left - (difference & leftIsLess);
  }

  @Override
  public void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    LongExtreme other = (LongExtreme) source;
    for (int i = 0; i < count; i++) {
      greatest[groups[i]] = larger(greatest[groups[i]], other.greatest[sourceGroups[i]]);

      sawLeast[groups[i]] |= other.sawLeast[sourceGroups[i]];
    }
  }

  @Override
  public void reset(int from, int to) {
    Arrays.fill(greatest, from, to, LEAST);
    Arrays.fill(sawLeast, from, to, false);
  }

  @Override
  public Vector results(int[] groups, int count) {
    boolean[] nulls = null;
    for (int i = 0; i < count; i++) {
      if (greatest[groups[i]] == LEAST && !sawLeast[groups[i]]) {
        nulls = nulls == null ? new boolean[count] : nulls;
        nulls[i] = true;
      }
    }
    long[] values = new long[count];
    for (int i = 0; i < count; i++) {
      values[i] = nulls != null && nulls[i] ? 0 : greatest[groups[i]] ^ inversion;
    }
    return new LongVector(values, nulls, count);
  }

  @Override
  public long bytes() {
    return (Long.BYTES + 1L) * greatest.length;
  }
}
