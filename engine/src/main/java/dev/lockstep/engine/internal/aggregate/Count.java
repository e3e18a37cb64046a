package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Counts the rows in which no argument is NULL. */
final class Count implements Accumulator {
  private long[] counts = {};

  @Override
  public void ensureCapacity(int groups) {
    if (counts.length < groups) {
      counts = Arrays.copyOf(counts, Accumulator.grownCapacity(counts.length, groups));
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int group) {
    boolean[] nulls = anyNull(rows, from, to);
    int count = to - from;
    if (nulls != null) {
      for (int row = from; row < to; row++) {
        count -= nulls[row] ? 1 : 0;
      }
    }
    counts[group] += count;
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    boolean[] nulls = anyNull(rows, from, to);
    long[] totals = counts;
    for (int row = from; row < to; row++) {
      totals[groups[row]] += nulls != null && nulls[row] ? 0 : 1;
    }
  }

  @Override
  public boolean setRanges(Batch rows, RowRanges ranges) {
    int[] found = RunningCounts.of(anyNull(rows, 0, rows.size()), ranges);
    int least = ranges.pads() && rows.width() == 0 ? 1 : 0;
    for (int range = 0; range < found.length; range++) {
      counts[range] = Math.max(least, found[range]);
    }
    return true;
  }

  private static boolean @Nullable [] anyNull(Batch rows, int from, int to) {
    if (rows.width() <= 1) {
      return rows.width() == 0 ? null : rows.column(0).nulls();
    }
    boolean[] nulls = new boolean[to];
    for (int column = 0; column < rows.width(); column++) {
      for (int row = from; row < to; row++) {
        nulls[row] |= rows.column(column).isNull(row);
      }
    }
    return nulls;
  }

  @Override
  public void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    long[] others = ((Count) source).counts;
    for (int i = 0; i < count; i++) {
      counts[groups[i]] += others[sourceGroups[i]];
    }
  }

  @Override
  public void reset(int from, int to) {
    Arrays.fill(counts, from, to, 0);
  }

  @Override
  public Vector results(int[] groups, int count) {
    return new LongVector(counts, null, counts.length).gather(groups, count);
  }

  @Override
  public long bytes() {
    return (long) Long.BYTES * counts.length;
  }
}
