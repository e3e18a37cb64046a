package dev.lockstep.engine.internal.sort;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import java.util.List;

/**
 * Consecutive ranges of a numeric sort key, of equal width and in the key's order. Its NULLs have a
 * bucket of their own at one end.
 */
final class SortBuckets {
  private final SortKey key;
  private final Type type;
  private final long least;
  private final int shift;
  private final int last;

  /**
   * A batch whose rows are grouped by bucket, and otherwise in their first order.
   *
   * @param starts the first row of each bucket, and then the number of rows
   */
  record Dealt(Batch rows, int[] starts) {
    int size(int bucket) {
      return starts[bucket + 1] - starts[bucket];
    }

    void addTo(BatchBuilder target, int bucket) {
      target.addRange(rows, starts[bucket], starts[bucket + 1]);
    }
  }

  /** Covers the values of some batches with the wanted number of ranges, within a factor of two. */
  SortBuckets(List<Batch> batches, SortKey key, Type type, int wanted) {
    this.key = key;
    this.type = type;
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    for (Batch batch : batches) {
      Vector column = batch.column(key.column());
      long[] codes = OrderCodes.of(column, type);
      boolean[] nulls = column.nulls();
      for (int row = 0; row < batch.size(); row++) {
        if (nulls == null || !nulls[row]) {
          min = Math.min(min, codes[row]);
          max = Math.max(max, codes[row]);
        }
      }
    }
    long span = min < max ? max - min : 0;
    this.least = min;
    this.shift = Math.max(0, Long.numberOfLeadingZeros(wanted) - Long.numberOfLeadingZeros(span));
    this.last = (int) (span >>> shift) + 2;
  }

  int count() {
    return last + 1;
  }

  Dealt deal(Batch batch) {
    int[] buckets = bucketsOf(batch.column(key.column()));
    int[] starts = new int[count() + 1];
    for (int bucket : buckets) {
      starts[bucket + 1]++;
    }
    for (int bucket = 0; bucket < count(); bucket++) {
      starts[bucket + 1] += starts[bucket];
    }
    int[] next = starts.clone();
    int[] rows = new int[buckets.length];
    for (int row = 0; row < rows.length; row++) {
      rows[next[buckets[row]]++] = row;
    }
    return new Dealt(batch.gather(rows, rows.length), starts);
  }

  private int[] bucketsOf(Vector column) {
    long[] codes = OrderCodes.of(column, type);
    boolean[] nulls = column.nulls();
    int[] buckets = new int[column.size()];
    for (int row = 0; row < buckets.length; row++) {
      int rank = (int) ((codes[row] - least) >>> shift) + 1;
      buckets[row] = key.descending() ? last - rank : rank;
    }
    for (int row = 0; nulls != null && row < buckets.length; row++) {
      if (nulls[row]) {
        buckets[row] = key.nullsFirst() ? 0 : last;
      }
    }
    return buckets;
  }
}
