package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import java.util.Arrays;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Combines a group's non-NULL values, boxed, two at a time with an associative operator. */
final class ReducingAccumulator extends ArrayAccumulator {
  /** Keeps the earlier value, so that the later need not even be read. */
  static final BinaryOperator<Object> FIRST = (earlier, later) -> earlier;

  private static final int TYPICAL_BYTES = 32;

  private final Type type;
  private final BinaryOperator<Object> operator;
  private @Nullable Object[] values = {};

  ReducingAccumulator(Type type, BinaryOperator<Object> operator) {
    this.type = type;
    this.operator = operator;
  }

  @Override
  public void ensureCapacity(int groups) {
    if (values.length < groups) {
      values = Arrays.copyOf(values, Accumulator.grownCapacity(values.length, groups));
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    Vector column = rows.column(0);
    for (int row = from; row < to; row++) {
      if (operator != FIRST || values[groups[row]] == null) {
        combine(groups[row], column.get(row));
      }
    }
  }

  private void combine(int group, @Nullable Object later) {
    Object earlier = values[group];
    if (later != null) {
      values[group] = earlier == null ? later : operator.apply(earlier, later);
    }
  }

  @Override
  public void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    for (int i = 0; i < count; i++) {
      combine(groups[i], ((ReducingAccumulator) source).values[sourceGroups[i]]);
    }
  }

  @Override
  public void reset(int from, int to) {
    Arrays.fill(values, from, to, null);
  }

  @Override
  public Vector results(int[] groups, int count) {
    VectorBuilder output = new VectorBuilder(type, count);
    for (int i = 0; i < count; i++) {
      output.add(values[groups[i]]);
    }
    return output.build();
  }

  @Override
  public long bytes() {
    return (long) TYPICAL_BYTES * values.length;
  }
}
