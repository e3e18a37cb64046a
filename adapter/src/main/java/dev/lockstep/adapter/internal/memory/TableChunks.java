package dev.lockstep.adapter.internal.memory;

import dev.lockstep.adapter.internal.scan.SortedTimes;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.Resources;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A table's rows at one moment, in batches of which none is empty and most are full. */
final class TableChunks {
  /** As long as an operator's batch, so that a scan can hand out the chunks themselves. */
  static final int SIZE = Resources.DEFAULT_BATCH_SIZE;

  /** The fewest rows that are worth a thread of their own. */
  static final int MIN_PART_SIZE = 4 * SIZE;

  private final List<Batch> batches;
  private final int ascendingColumn;

  /** For each chunk, and for the end, the rows and the bytes that come before it. */
  private final long[] starts;

  private final long[] bytesBefore;

  /** For the text columns that a query has asked about. */
  private final Map<Integer, TextsInUse> texts = new ConcurrentHashMap<>();

  /** Takes over some chunks. The ascending column is the time if it has no NULL either, or -1. */
  TableChunks(List<Batch> batches, int ascendingColumn) {
    this(batches, ascendingColumn, new long[1], new long[1], 0);
  }

  private TableChunks(
      List<Batch> batches, int ascendingColumn, long[] starts, long[] bytesBefore, int known) {
    this.batches = batches;
    this.ascendingColumn = ascendingColumn;
    this.starts = Arrays.copyOf(starts, batches.size() + 1);
    this.bytesBefore = Arrays.copyOf(bytesBefore, batches.size() + 1);
    for (int chunk = known; chunk < batches.size(); chunk++) {
      this.starts[chunk + 1] = this.starts[chunk] + batches.get(chunk).size();
      this.bytesBefore[chunk + 1] =
          this.bytesBefore[chunk] + Footprint.arrayBytes(batches.get(chunk));
    }
  }

  /** Takes over the table's next chunks, and measures only from the first that differs. */
  TableChunks followedBy(List<Batch> next, int nextAscendingColumn) {
    int same = 0;
    while (same < Math.min(batches.size(), next.size()) && batches.get(same) == next.get(same)) {
      same++;
    }
    TableChunks after = new TableChunks(next, nextAscendingColumn, starts, bytesBefore, same);
    for (Map.Entry<Integer, TextsInUse> column : texts.entrySet()) {
      after.texts.put(column.getKey(), column.getValue().keeping(same));
    }
    return after;
  }

  /** Returns a number that a column's distinct values do not exceed. Only text has a useful one. */
  long mostValues(int column) {
    TextsInUse used =
        texts.compute(column, (key, earlier) -> TextsInUse.of(batches, column, earlier));
    return used == null ? Long.MAX_VALUE : used.count();
  }

  List<Batch> batches() {
    return batches;
  }

  int ascendingColumn() {
    return ascendingColumn;
  }

  long size() {
    return starts[batches.size()];
  }

  /** Returns what the rows take apart from their strings, which the dictionaries hold once. */
  long bytes() {
    return bytesBefore[batches.size()];
  }

  /** Returns a chunk's first row, or after the last chunk the number of rows. */
  long start(int chunk) {
    return starts[chunk];
  }

  int chunkOf(long row) {
    int index = Arrays.binarySearch(starts, row);
    return index >= 0 ? index : ~index - 1;
  }

  long time(long row) {
    int chunk = chunkOf(row);
    return times(chunk)[(int) (row - starts[chunk])];
  }

  /** Returns the first chunk with a time that is not before the given one, or their number. */
  int firstChunkReaching(long time) {
    int low = 0;
    int high = batches.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (times(middle)[batches.get(middle).size() - 1] < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns the first row whose time is not before the given one, or the number of rows. */
  long firstAtOrAfter(long time) {
    int chunk = firstChunkReaching(time);
    return chunk == batches.size()
        ? size()
        : starts[chunk] + SortedTimes.firstAtOrAfter(times(chunk), batches.get(chunk).size(), time);
  }

  long firstAfter(long time) {
    return time == Long.MAX_VALUE ? size() : firstAtOrAfter(time + 1);
  }

  /** Copies a column's rows from {@code from} up to, but without, {@code to}. */
  void copy(int column, long from, long to, VectorBuilder target) {
    for (int chunk = chunkOf(from); from < to && starts[chunk] < to; chunk++) {
      int first = (int) Math.max(0, from - starts[chunk]);
      int end = (int) (Math.min(to, starts[chunk + 1]) - starts[chunk]);
      target.addRange(batches.get(chunk).column(column), first, end);
    }
  }

  private long[] times(int chunk) {
    return ((LongVector) batches.get(chunk).column(ascendingColumn)).values();
  }
}
