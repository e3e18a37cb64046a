package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.internal.aggregate.Accumulator;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What remains of the dropped rows of some partitions, each of which has a slot. A partition beyond
 * the slots has dropped nothing. Several threads may read a history, or fill slots of their own.
 */
public final class PartitionHistory {
  static final PartitionHistory NONE = new PartitionHistory(0);

  private final int slots;
  private final Map<OverFunction, long[]> counts = new IdentityHashMap<>(2);

  /** For each running aggregate, the dropped rows of each slot as a group. */
  private final Map<OverFunction, Accumulator> totals = new IdentityHashMap<>(2);

  PartitionHistory(int slots) {
    this.slots = slots;
  }

  /** Returns a function's own numbers, so many for each slot and at first 0. */
  synchronized long[] counts(OverFunction function, int perSlot) {
    return slots == 0
        ? new long[0]
        : counts.computeIfAbsent(function, first -> new long[perSlot * slots]);
  }

  /** Merges the totals of some slots in a row into as many groups in a row. */
  synchronized void recall(
      OverFunction function, int firstSlot, int count, Accumulator state, int firstGroup) {
    Accumulator total = totals.get(function);
    int known = Math.min(count, slots - firstSlot);
    if (total != null && known > 0) {
      state.merge(total, from(firstSlot, known), from(firstGroup, known), known);
    }
  }

  /** Makes the first groups of a state the totals of some slots in a row. */
  synchronized void keep(
      OverFunction function,
      int firstSlot,
      int count,
      Accumulator state,
      Supplier<Accumulator> empty) {
    Accumulator total = totals.computeIfAbsent(function, first -> empty.get());
    total.ensureCapacity(slots);
    total.merge(state, from(0, count), from(firstSlot, count), count);
  }

  synchronized long bytes() {
    return counts.values().stream().mapToLong(each -> (long) Long.BYTES * each.length).sum()
        + totals.values().stream().mapToLong(Accumulator::bytes).sum();
  }

  private static int[] from(int first, int count) {
    return IntStream.range(first, first + count).toArray();
  }
}
