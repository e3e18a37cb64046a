package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import java.util.Arrays;
import java.util.Objects;

/**
 * An accumulator of a DOUBLE function whose state is a few doubles for each group. All are 0 in an
 * empty group, and the first is the number of its rows. A subclass writes its own loop over rows.
 */
abstract class DoubleStateAccumulator extends ArrayAccumulator {
  static final int COUNT = 0;

  /** The state of a group begins at its number times the width. */
  double[] state = {};

  private final int width;

  DoubleStateAccumulator(int width) {
    this.width = width;
  }

  /** Adds the later rows of one state to another, neither of which is empty. */
  abstract void mergeState(int at, double[] others, int other);

  /** Returns whether the function has a value for a state that is not empty. */
  abstract boolean isDefined(int at);

  abstract double value(int at);

  @Override
  public final void ensureCapacity(int groups) {
    if (state.length / width < groups) {
      state = Arrays.copyOf(state, width * Accumulator.grownCapacity(state.length / width, groups));
    }
  }

  @Override
  public final void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    double[] others = ((DoubleStateAccumulator) source).state;
    for (int i = 0; i < count; i++) {
      int at = width * groups[i];
      int other = width * sourceGroups[i];
      if (state[at + COUNT] == 0) {
        System.arraycopy(others, other, state, at, width);
      } else if (others[other + COUNT] > 0) {
        mergeState(at, others, other);
      }
    }
  }

  @Override
  public final void reset(int from, int to) {
    Arrays.fill(state, width * from, width * to, 0);
  }

  @Override
  public final Vector results(int[] groups, int count) {
    VectorBuilder output = new VectorBuilder(Type.DOUBLE, count);
    for (int i = 0; i < count; i++) {
      int at = width * groups[i];
      if (state[at + COUNT] > 0 && isDefined(at)) {
        output.addDouble(value(at));
      } else {
        output.addNull();
      }
    }
    return output.build();
  }

  @Override
  public final long bytes() {
    return (long) Double.BYTES * state.length;
  }

  /** Returns the value of a row that is not NULL, in a vector of numbers. */
  static double valueAt(Vector column, int row) {
    if (column instanceof DoubleVector doubles) {
      return doubles.values()[row];
    }
    return column instanceof LongVector longs
        ? (double) longs.values()[row]
        : ((Number) Objects.requireNonNull(column.get(row))).doubleValue();
  }

  /** Keeps a time in two doubles, since one is too coarse for nanoseconds. */
  final void putTime(int at, long time) {
    state[at] = (double) (time >> Integer.SIZE);
    state[at + 1] = (double) Integer.toUnsignedLong((int) time);
  }

  static long timeAt(double[] states, int at) {
    return ((long) states[at] << Integer.SIZE) + (long) states[at + 1];
  }

  /** Returns {@code later - earlier} for ordered times, even if a long cannot hold it. */
  static double elapsed(long earlier, long later) {
    long difference = later - earlier;
    return difference >= 0 ? (double) difference : (double) later - (double) earlier;
  }
}
