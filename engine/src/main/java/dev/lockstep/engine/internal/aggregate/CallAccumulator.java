package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands a function its argument columns, and only the rows that pass the call's filter. */
final class CallAccumulator implements Accumulator {
  private final Accumulator function;
  private final List<Integer> arguments;
  private final int filter;
  private final @Nullable KeptValues kept;
  private int capacity;

  /** Callers add many short runs of one batch, so its arguments are picked out once. */
  private Batch lastRows = new Batch(0);

  private Batch lastArguments = lastRows;
  private int[] passing = {};
  private int[] passingGroups = {};

  CallAccumulator(
      Accumulator function, List<Integer> arguments, int filter, @Nullable KeptValues kept) {
    this.kept = kept;
    this.function = function;
    this.arguments = arguments;
    this.filter = filter;
  }

  @Override
  public void ensureCapacity(int groups) {
    function.ensureCapacity(groups);
    capacity = Math.max(capacity, groups);
  }

  @Override
  public void add(Batch rows, int from, int to, int group) {
    int count = select(rows, from, to);
    if (count == to - from) {
      function.add(argumentsOf(rows), from, to, group);
    } else if (count > 0) {
      function.add(argumentsOf(rows).gather(passing, count), 0, count, group);
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    int count = select(rows, from, to);
    if (count == to - from) {
      function.add(argumentsOf(rows), from, to, groups);
    } else if (count > 0) {
      for (int i = 0; i < count; i++) {
        passingGroups[i] = groups[passing[i]];
      }
      function.add(argumentsOf(rows).gather(passing, count), 0, count, passingGroups);
    }
  }

  @Override
  public boolean setRanges(Batch rows, RowRanges ranges) {
    return filter < 0 && function.setRanges(rows.select(arguments), ranges);
  }

  private Batch argumentsOf(Batch rows) {
    if (rows != lastRows) {
      lastRows = rows;
      lastArguments = rows.select(arguments);
      if (kept != null) {
        kept.see(lastArguments);
      }
    }
    return lastArguments;
  }

  private int select(Batch rows, int from, int to) {
    if (filter < 0) {
      return to - from;
    }
    if (passing.length < to - from) {
      passing = new int[to - from];
      passingGroups = new int[to - from];
    }
    LongVector flags = (LongVector) rows.column(filter);
    long[] values = flags.values();
    int count = 0;
    for (int row = from; row < to; row++) {
      passing[count] = row;
      count += flags.isNull(row) ? 0 : (int) values[row];
    }
    return count;
  }

  @Override
  public void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    CallAccumulator other = (CallAccumulator) source;
    function.merge(other.function, sourceGroups, groups, count);
    if (kept != null && other.kept != null) {
      kept.learnFrom(other.kept);
    }
  }

  @Override
  public void reset(int from, int to) {
    function.reset(from, to);
  }

  @Override
  public Vector results(int[] groups, int count) {
    return function.results(groups, count);
  }

  @Override
  public long bytes() {
    long bytes = function.bytes();
    return kept == null ? bytes : bytes + kept.bytes(capacity, bytes);
  }
}
