package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MemoryPool;
import java.util.Arrays;
import java.util.List;

/** The latest row of each key, among rows that are kept only for as long as they are the latest. */
final class LatestRows {
  /** The store may grow by this many batches beyond twice the live rows before it is compacted. */
  private static final int SPARE_BATCHES = 8;

  /** Or by so many bytes, if the rows are wide. */
  private static final long SPARE_BYTES = 32 << 20;

  private final RetainedRows store;
  private final long spareBytes;
  private long liveBytes;
  private final int spareRows;

  /** Indexed by key id plus 1, so that rows whose key has no id can be written without a branch. */
  private long[] references = {RetainedRows.NONE};

  LatestRows(List<Type> types, Execution execution) {
    this.store = new RetainedRows(types, execution);
    this.spareRows = SPARE_BATCHES * execution.batchSize();
    this.spareBytes =
        Math.min(
            SPARE_BYTES, Math.max(MemoryPool.ALWAYS_ALLOWED / 2, execution.memory().limit() / 16));
  }

  RetainedRows store() {
    return store;
  }

  /** Returns the table itself, by id plus 1, with room for the ids below {@code keyCount}. */
  long[] table(int keyCount) {
    references = withRoom(references, keyCount + 1);
    return references;
  }

  long get(int id) {
    return id < 0 || id + 1 >= references.length ? RetainedRows.NONE : references[id + 1];
  }

  /** Notes the rows from {@code from} up to {@code to} of the batch that starts at {@code base}. */
  void put(int[] ids, int from, int to, long base, int keyCount) {
    long[] table = table(keyCount);
    for (int row = from; row < to; row++) {
      table[ids[row] + 1] = base + row;
    }
  }

  /** Drops the rows that are no longer the latest, if they are many, and that no array names. */
  void compactIfWasteful(long[]... alsoLive) {
    long[][] live = Arrays.copyOf(alsoLive, alsoLive.length + 1);
    live[alsoLive.length] = references;
    long slots = 0;
    for (long[] array : live) {
      slots += array.length;
    }
    if (store.rowCount() > spareRows + 2 * slots || store.bytes() > spareBytes + 2 * liveBytes) {
      references[0] = RetainedRows.NONE;
      store.compact(live);
      liveBytes = store.bytes();
    }
  }

  long tableBytes() {
    return (long) Long.BYTES * references.length;
  }

  /** Returns an array of references with at least the given length, the new ones being NONE. */
  static long[] withRoom(long[] array, int length) {
    if (array.length >= length) {
      return array;
    }
    long[] grown = Arrays.copyOf(array, Math.max(length, array.length + array.length / 4));
    Arrays.fill(grown, array.length, grown.length, RetainedRows.NONE);
    return grown;
  }
}
