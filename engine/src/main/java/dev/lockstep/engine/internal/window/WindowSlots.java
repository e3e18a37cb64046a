package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.aggregate.Accumulator;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.function.BorderedAccumulator;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The groups of a window's accumulators, handed out and taken back as windows come and go. A {@link
 * Windower} walks over rows and only notes here what is to be done; {@link #settle} then does it a
 * column at a time. So a slot must have got all its rows before it is merged or emitted.
 */
final class WindowSlots {
  private static final int BYTES_PER_WINDOW = 32;

  private final Accumulator[] accumulators;
  private final List<BorderedAccumulator> bordered = new ArrayList<>();
  private final int mostWindows;
  private final BitSet used = new BitSet();
  private final BitSet released = new BitSet();
  private final Pairs links = new Pairs();
  private final Pairs merges = new Pairs();
  private int nextFree;
  private int capacity;

  private int emitted;
  private int[] emittedSlots = new int[16];
  private int[] partitions = new int[16];
  private long[] starts = new long[16];
  private long[] ends = new long[16];

  /** A list of pairs of slots. */
  private static final class Pairs {
    int[] first = new int[16];
    int[] second = new int[16];
    int size;

    void add(int left, int right) {
      if (size == first.length) {
        first = Arrays.copyOf(first, 2 * size);
        second = Arrays.copyOf(second, 2 * size);
      }
      first[size] = left;
      second[size++] = right;
    }
  }

  /**
   * Creates the slots of one reader.
   *
   * @param borderTime the time column, if the functions of it look past a window's edges; else -1
   * @param mostWindows how many windows make the slots full
   */
  WindowSlots(
      List<Aggregation> aggregations, List<Type> inputTypes, int borderTime, int mostWindows) {
    this.mostWindows = mostWindows;
    accumulators = new Accumulator[aggregations.size()];
    for (int i = 0; i < accumulators.length; i++) {
      Aggregation call = aggregations.get(i);
      if (looksPastEdges(call, borderTime)) {
        BorderedAccumulator accumulator = (BorderedAccumulator) call.function().newAccumulator();
        bordered.add(accumulator);
        AggregateFunction same = new AggregateFunction(call.type(), () -> accumulator, true);
        call = new Aggregation(same, call.arguments(), call.filter(), false);
      }
      accumulators[i] = call.newAccumulator(inputTypes);
    }
  }

  static boolean looksPastEdges(Aggregation call, int timeColumn) {
    return !call.distinct()
        && call.arguments().contains(timeColumn)
        && call.function().newAccumulator() instanceof BorderedAccumulator;
  }

  /** Returns an empty slot. */
  int open() {
    int slot = used.nextClearBit(nextFree);
    used.set(slot);
    nextFree = slot + 1;
    return slot;
  }

  /** Returns the first of so many adjacent empty slots, which stay free until they are taken. */
  int findRun(int length) {
    int from = used.nextClearBit(nextFree);
    for (int to = used.nextSetBit(from);
        to >= 0 && to - from < length;
        to = used.nextSetBit(from)) {
      from = used.nextClearBit(to);
    }
    return from;
  }

  /** Opens the slots from {@code from} up to, but without, {@code to}, of a run just found. */
  void take(int from, int to) {
    used.set(from, to);
    nextFree = to;
  }

  /** Tells two slots that the rows of one directly follow those of the other. */
  void link(int earlier, int later) {
    if (!bordered.isEmpty()) {
      links.add(earlier, later);
    }
  }

  /** Adds the rows of a slot to another, which holds earlier rows. */
  void merge(int earlier, int later) {
    merges.add(earlier, later);
  }

  void release(int slot) {
    released.set(slot);
  }

  /** Makes a slot a row of the output, and releases it. */
  void emit(int slot, int partition, long start, long end) {
    if (emitted == partitions.length) {
      emittedSlots = Arrays.copyOf(emittedSlots, 2 * emitted);
      partitions = Arrays.copyOf(partitions, 2 * emitted);
      starts = Arrays.copyOf(starts, 2 * emitted);
      ends = Arrays.copyOf(ends, 2 * emitted);
    }
    emittedSlots[emitted] = slot;
    partitions[emitted] = partition;
    starts[emitted] = start;
    ends[emitted++] = end;
    release(slot);
  }

  /** Returns whether enough windows are waiting to be settled. */
  boolean isFull() {
    return emitted >= mostWindows;
  }

  /** Adds each row from {@code from} up to, but without, {@code to} to {@code slots[row]}. */
  void add(Batch rows, int from, int to, int[] slots) {
    ensureCapacity();
    for (Accumulator accumulator : accumulators) {
      accumulator.add(rows, from, to, slots);
    }
  }

  /** Does what was noted, and returns the windows emitted, in {@link WindowOperator}'s layout. */
  Batch settle(KeyTable keys) {
    ensureCapacity();
    for (BorderedAccumulator accumulator : bordered) {
      for (int i = 0; i < links.size; i++) {
        accumulator.link(links.first[i], links.second[i]);
      }
    }
    for (Accumulator accumulator : accumulators) {
      accumulator.merge(accumulator, merges.second, merges.first, merges.size);
    }
    links.size = 0;
    merges.size = 0;
    Batch windows = emitted == 0 ? new Batch(0) : windows(keys);
    emitted = 0;
    recycle();
    return windows;
  }

  private Batch windows(KeyTable keys) {
    for (BorderedAccumulator accumulator : bordered) {
      for (int i = 0; i < emitted; i++) {
        accumulator.frame(emittedSlots[i], starts[i], ends[i]);
      }
    }
    List<Vector> values = new ArrayList<>();
    for (Accumulator accumulator : accumulators) {
      values.add(accumulator.results(emittedSlots, emitted));
    }
    return WindowLayout.batch(
        keys.keys(partitions, emitted),
        Arrays.copyOf(starts, emitted),
        Arrays.copyOf(ends, emitted),
        values);
  }

  private void recycle() {
    for (int from = released.nextSetBit(0); from >= 0; ) {
      int to = released.nextClearBit(from);
      for (Accumulator accumulator : accumulators) {
        accumulator.reset(from, to);
      }

      from = released.nextSetBit(to);
    }
    nextFree = 0;
    used.andNot(released);
    released.clear();
  }

  private void ensureCapacity() {
    if (used.length() > capacity) {
      capacity = Accumulator.grownCapacity(capacity, used.length());
      for (Accumulator accumulator : accumulators) {
        accumulator.ensureCapacity(capacity);
      }
    }
  }

  int capacity() {
    return capacity;
  }

  long bytes() {
    long total = (long) BYTES_PER_WINDOW * partitions.length;
    for (Accumulator accumulator : accumulators) {
      total += accumulator.bytes();
    }
    return total;
  }
}
