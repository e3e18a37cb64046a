package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Unscaled;
import org.jspecify.annotations.Nullable;

/**
 * A function of decimals whose order does not matter. The batches that hold them as longs go to one
 * accumulator and the others to another, which takes no room until there is such a batch.
 *
 * @param <L> the accumulator of the longs
 * @param <O> that of the objects
 */
abstract class DecimalAccumulator<L extends Accumulator, O extends Accumulator>
    implements Accumulator {
  final int scale;
  final L narrow;
  private final O wide;
  private int capacity;
  private boolean anyWide;

  DecimalAccumulator(Type argument, L narrow, O wide) {
    this.scale = argument.scale();
    this.narrow = narrow;
    this.wide = wide;
  }

  /** Returns null unless some batch had objects. */
  final @Nullable O wide() {
    return anyWide ? wide : null;
  }

  private O useWide() {
    anyWide = true;
    wide.ensureCapacity(capacity);
    return wide;
  }

  @Override
  public final void ensureCapacity(int groups) {
    capacity = Math.max(capacity, groups);
    narrow.ensureCapacity(groups);
    if (anyWide) {
      wide.ensureCapacity(groups);
    }
  }

  @Override
  public final void add(Batch rows, int from, int to, int group) {
    LongVector digits = Unscaled.digitsAt(rows.column(0), scale);
    if (digits == null) {
      useWide().add(rows, from, to, group);
    } else {
      narrow.add(new Batch(rows.size(), digits), from, to, group);
    }
  }

  @Override
  public final void add(Batch rows, int from, int to, int[] groups) {
    LongVector digits = Unscaled.digitsAt(rows.column(0), scale);
    if (digits == null) {
      useWide().add(rows, from, to, groups);
    } else {
      narrow.add(new Batch(rows.size(), digits), from, to, groups);
    }
  }

  @Override
  public final void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    DecimalAccumulator<?, ?> other = (DecimalAccumulator<?, ?>) source;
    narrow.merge(other.narrow, sourceGroups, groups, count);
    if (other.anyWide) {
      useWide().merge(other.wide, sourceGroups, groups, count);
    }
  }

  @Override
  public final void reset(int from, int to) {
    narrow.reset(from, to);
    if (anyWide) {
      wide.reset(from, to);
    }
  }

  @Override
  public final long bytes() {
    return narrow.bytes() + wide.bytes();
  }
}
