package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.aggregate.Accumulator;
import dev.lockstep.engine.internal.sort.OrderCodes;
import dev.lockstep.engine.internal.sort.SortKey;
import java.util.Arrays;

/**
 * The few best ranks that each key has shown so far. A rank is a long, and a greater one is better.
 * A row whose rank is below all of its key's cannot be among that key's leading rows.
 */
final class LeadingRanks {
  /** Pads a key's heap until it has enough ranks, so that no row is ruled out before. */
  private static final long NO_RANK = Long.MIN_VALUE;

  private final int count;

  /** For each key a heap of {@code count} ranks, with the worst first. */
  private long[] heaps = {};

  private int fullHeaps;

  LeadingRanks(int count) {
    this.count = count;
  }

  /** Writes ranks that order the rows as a key of numbers does. NULL may tie with an extreme. */
  static void rank(Batch rows, SortKey key, long[] ranks) {
    Vector column = rows.column(key.column());
    long flip = key.descending() ? 0 : -1;
    if (column instanceof DoubleVector doubles) {
      double[] values = doubles.values();
      for (int row = 0; row < rows.size(); row++) {
        ranks[row] = OrderCodes.encode(values[row] + 0.0) ^ flip;
      }
    } else {
      long[] values = ((LongVector) column).values();
      for (int row = 0; row < rows.size(); row++) {
        ranks[row] = values[row] ^ flip;
      }
    }
    boolean[] nulls = column.nulls();
    for (int row = 0; nulls != null && row < rows.size(); row++) {
      if (nulls[row]) {
        ranks[row] = key.nullsFirst() ? Long.MAX_VALUE : NO_RANK;
      }
    }
  }

  /** Returns what the ranks of so many keys take, with room to grow. */
  long bytesFor(int keys) {
    return 3L * Long.BYTES * count * keys;
  }

  /** Returns how many keys have shown enough ranks to rule out any worse than those so far. */
  int settledKeys() {
    return fullHeaps;
  }

  /**
   * Takes note of some rows, and returns whether any may lead.
   *
   * @param keys the number of keys; a row whose id is {@link KeyTable#ABSENT} always may
   */
  boolean offer(int[] ids, long[] ranks, int size, int keys) {
    int known = heaps.length;
    if (known < keys * count) {
      heaps = Arrays.copyOf(heaps, count * Accumulator.grownCapacity(known / count, keys));
      Arrays.fill(heaps, known, heaps.length, NO_RANK);
    }
    // If the ranks are in order, meeting the best first leaves the heaps alone for the rest.
    int step = ranks[0] < ranks[size - 1] ? -1 : 1;
    boolean any = false;
    for (int i = 0, row = step < 0 ? size - 1 : 0; i < size; i++, row += step) {
      if (ids[row] < 0) {
        any = true;
      } else if (ranks[row] >= heaps[ids[row] * count]) {
        any = true;
        replaceWorst(ids[row] * count, ranks[row]);
      }
    }
    return any;
  }

  private void replaceWorst(int heap, long rank) {
    boolean hadRoom = heaps[heap] == NO_RANK;
    int place = 0;
    for (int child = 1; child < count; child = 2 * place + 1) {
      child += child + 1 < count && heaps[heap + child + 1] < heaps[heap + child] ? 1 : 0;
      if (heaps[heap + child] >= rank) {
        break;
      }
      heaps[heap + place] = heaps[heap + child];
      place = child;
    }
    heaps[heap + place] = rank;
    fullHeaps += hadRoom && heaps[heap] != NO_RANK ? 1 : 0;
  }

  /** Writes the numbers of the rows, all offered before, that may still lead; returns how many. */
  int select(int[] ids, long[] ranks, int size, int[] selected) {
    int found = 0;
    for (int row = 0; row < size; row++) {
      selected[found] = row;
      found += ids[row] < 0 || ranks[row] >= heaps[ids[row] * count] ? 1 : 0;
    }
    return found;
  }
}
