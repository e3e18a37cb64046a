package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * MIN or MAX of doubles, among which NaN is the greatest. Both are the greatest of some numbers:
 * for MIN they are negated. NaN and the least number are only flagged, so that all others can go
 * through {@link Math#max}, which has no branch.
 */
final class DoubleExtreme implements Accumulator {
  private static final double LEAST = RangeMaxima.LEAST;
  private static final byte SAW_LEAST = 1;
  private static final byte SAW_NAN = 2;
  private static final int SHORT_RUN = 256;

  private final double sign;
  private double[] greatest = {};
  private byte[] flags = {};
  private boolean anyFlags;
  private @Nullable RangeMaxima maxima;

  DoubleExtreme(boolean max) {
    this.sign = max ? 1 : -1;
  }

  @Override
  public void ensureCapacity(int groups) {
    int length = greatest.length;
    if (length < groups) {
      greatest = Arrays.copyOf(greatest, Accumulator.grownCapacity(length, groups));
      flags = Arrays.copyOf(flags, greatest.length);
      reset(length, greatest.length);
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int group) {
    DoubleVector column = (DoubleVector) rows.column(0);
    double[] values = column.values();
    boolean[] nulls = column.nulls();
    double best = greatest[group];
    // In a long run few values come near the best, so a branch is cheaper than Math.max.
    boolean skips = to - from > SHORT_RUN;
    for (int row = from; row < to; row++) {
      if (!(skips && sign * values[row] < best) && (nulls == null || !nulls[row])) {
        double value = sign * values[row];
        if (value > LEAST) {
          best = Math.max(best, value);
        } else {
          flag(group, value);
        }
      }
    }
    greatest[group] = best;
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    DoubleVector column = (DoubleVector) rows.column(0);
    double[] values = column.values();
    boolean[] nulls = column.nulls();
    double[] best = greatest;
    for (int row = from; row < to; row++) {
      if (nulls == null || !nulls[row]) {
        int group = groups[row];
        double value = sign * values[row];
        if (value > LEAST) {
          best[group] = Math.max(best[group], value);
        } else {
          flag(group, value);
        }
      }
    }
  }

  @Override
  public boolean setRanges(Batch rows, RowRanges ranges) {
    DoubleVector column = (DoubleVector) rows.column(0);
    double[] values = column.values();
    boolean[] nulls = column.nulls();
    int[] order = ranges.rows();
    maxima = maxima == null ? new RangeMaxima() : maxima;
    double[] signed = maxima.values(ranges.size());
    for (int place = 0; place < ranges.size(); place++) {
      double value = sign * values[order[place]];
      if (nulls != null && nulls[order[place]]) {
        value = LEAST;
      } else if (!(value > LEAST)) {
        return false;
      }
      signed[place] = value;
    }
    maxima.find(ranges.from(), ranges.to(), ranges.count(), greatest);

    return true;
  }

  private void flag(int group, double value) {
    flags[group] |= Double.isNaN(value) ? SAW_NAN : SAW_LEAST;
    anyFlags = true;
  }

  @Override
  public void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    DoubleExtreme other = (DoubleExtreme) source;
    double[] others = other.greatest;
    double[] best = greatest;
    for (int i = 0; i < count; i++) {
      best[groups[i]] = Math.max(best[groups[i]], others[sourceGroups[i]]);
    }
    if (other.anyFlags) {
      anyFlags = true;
      for (int i = 0; i < count; i++) {
        flags[groups[i]] |= other.flags[sourceGroups[i]];
      }
    }
  }

  @Override
  public void reset(int from, int to) {
    Arrays.fill(greatest, from, to, LEAST);
    Arrays.fill(flags, from, to, (byte) 0);
  }

  @Override
  public Vector results(int[] groups, int count) {
    double[] values = new double[count];
    boolean[] nulls = null;
    for (int i = 0; i < count; i++) {
      double best = greatest[groups[i]];
      int seen = flags[groups[i]];
      boolean hasNumber = best > LEAST || (seen & SAW_LEAST) != 0;
      if ((seen & SAW_NAN) != 0 && (sign > 0 || !hasNumber)) {
        values[i] = Double.NaN;
      } else if (hasNumber) {
        values[i] = sign * best;
      } else {
        nulls = nulls == null ? new boolean[count] : nulls;
        nulls[i] = true;
      }
    }
    return new DoubleVector(values, nulls, count);
  }

  @Override
  public long bytes() {
    return (Double.BYTES + 1L) * greatest.length + (maxima == null ? 0 : maxima.bytes());
  }
}
