package dev.lockstep.engine.internal.function;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.aggregate.Accumulator;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.sort.SortKey;
import java.util.Arrays;
import java.util.List;

/**
 * Takes the first argument, even if it is NULL, from the row of a group that a stable sort by the
 * other arguments would put first, or last.
 */
public final class RowInOrder implements Accumulator {
  private final List<SortKey> order;
  private final boolean last;

  /** Each argument of the row that leads so far. */
  private final ValueSlots[] kept;

  private boolean[] hasRow = {};

  private RowInOrder(List<Type> arguments, List<SortKey> order, boolean last) {
    this.order = order;
    this.last = last;
    this.kept = arguments.stream().map(ValueSlots::new).toArray(ValueSlots[]::new);
  }

  public static AggregateFunction of(List<Type> arguments, List<SortKey> order, boolean last) {
    return new AggregateFunction(
        arguments.get(0), () -> new RowInOrder(arguments, order, last), true);
  }

  @Override
  public void ensureCapacity(int groups) {
    if (groups > hasRow.length) {
      hasRow = Arrays.copyOf(hasRow, Accumulator.grownCapacity(hasRow.length, groups));
      for (ValueSlots slots : kept) {
        slots.ensureCapacity(hasRow.length);
      }
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int group) {
    for (int row = from; row < to; row++) {
      offer(rows, row, group);
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    for (int row = from; row < to; row++) {
      offer(rows, row, groups[row]);
    }
  }

  private void offer(Batch rows, int row, int group) {
    int difference = 0;
    for (int i = 0; hasRow[group] && difference == 0 && i < order.size(); i++) {
      SortKey key = order.get(i);
      ValueSlots slots = kept[key.column()];
      Vector column = rows.column(key.column());
      difference =
          slots.isNull(group) || column.isNull(row)
              ? byNulls(key, slots.isNull(group), column.isNull(row))
              : directed(key, slots.compare(group, column, row));
    }
    if (yields(group, difference)) {
      hasRow[group] = true;
      for (int column = 0; column < kept.length; column++) {
        kept[column].set(group, rows.column(column), row);
      }
    }
  }

  @Override
  public void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    RowInOrder later = (RowInOrder) source;
    for (int i = 0; i < count; i++) {
      if (later.hasRow[sourceGroups[i]]) {
        offer(later.kept, sourceGroups[i], groups[i]);
      }
    }
  }

  private void offer(ValueSlots[] others, int other, int group) {
    int difference = 0;
    for (int i = 0; hasRow[group] && difference == 0 && i < order.size(); i++) {
      SortKey key = order.get(i);
      ValueSlots slots = kept[key.column()];
      ValueSlots column = others[key.column()];
      difference =
          slots.isNull(group) || column.isNull(other)
              ? byNulls(key, slots.isNull(group), column.isNull(other))
              : directed(key, slots.compare(group, column, other));
    }
    if (yields(group, difference)) {
      hasRow[group] = true;
      for (int column = 0; column < kept.length; column++) {
        kept[column].set(group, others[column], other);
      }
    }
  }

  private static int byNulls(SortKey key, boolean leftIsNull, boolean rightIsNull) {
    return Boolean.compare(leftIsNull, rightIsNull) * (key.nullsFirst() ? -1 : 1);
  }

  private static int directed(SortKey key, int difference) {
    return key.descending() ? -Integer.signum(difference) : difference;
  }

  /** {@code difference} compares the group's row with the one that came later. */
  private boolean yields(int group, int difference) {
    return !hasRow[group] || (last ? difference <= 0 : difference > 0);
  }

  @Override
  public void reset(int from, int to) {
    Arrays.fill(hasRow, from, to, false);
    for (ValueSlots slots : kept) {
      slots.clear(from, to);
    }
  }

  @Override
  public Vector results(int[] groups, int count) {
    return kept[0].get(groups, count);
  }

  @Override
  public long bytes() {
    long bytes = hasRow.length;
    for (ValueSlots slots : kept) {
      bytes += slots.bytes();
    }
    return bytes;
  }
}
