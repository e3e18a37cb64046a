package dev.lockstep.adapter.internal.memory;

import dev.lockstep.adapter.internal.scan.SortedTimes;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.rel.internal.table.TableRules.Duplicates;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;

/**
 * Makes a table's next chunks out of its present ones and new rows. It copies only the chunks among
 * whose rows new ones fall, so a late row costs one chunk however large the table is. Short chunks
 * join a neighbour of about their size, so rows that come one by one are copied only a few times.
 */
final class ChunkMerge {
  /** A time, a number and two radix entries. */
  private static final int SORT_BYTES_PER_ROW = 28;

  private final TableLayout layout;
  private final List<Type> types;
  private final TableChunks stored;
  private final Deque<Batch> added;
  private final Set<Integer> omitted;
  private final ChangeMemory memory;
  private final boolean keepsDuplicates;
  private final List<Batch> output = new ArrayList<>();

  /** How many of the stored rows, and of the first added chunk's, have been dealt with. */
  private long storedDone;

  private int addedDone;

  /** Takes over an insertion's chunks, which have each row's series if the table has keys. */
  ChunkMerge(
      TableLayout layout,
      TableChunks stored,
      TableChange.Insertion insertion,
      ChangeMemory memory) {
    this.layout = layout;
    this.types = layout.chunkTypes();
    this.stored = stored;
    this.added = insertion.chunks();
    this.omitted = insertion.omitted();
    this.memory = memory;
    this.keepsDuplicates = layout.rules().duplicates() == Duplicates.KEEP;
  }

  TableChunks merge() {
    long lastTime =
        stored.size() == 0 || stored.ascendingColumn() < 0
            ? Long.MIN_VALUE
            : stored.time(stored.size() - 1);
    boolean follows = stored.ascendingColumn() >= 0 && ascends(lastTime, keepsDuplicates);
    if (follows || layout.declaredTime() < 0) {
      keepStored(stored.size());
      while (!added.isEmpty()) {
        push(added.remove());
      }
      return stored.followedBy(output, follows ? stored.ascendingColumn() : -1);
    }
    if (!ascends(Long.MIN_VALUE, true)) {
      sortAdded();
    }
    while (!added.isEmpty()) {
      mergeStretch();
    }
    keepStored(stored.size());
    return stored.followedBy(output, layout.declaredTime());
  }

  /** Returns whether the new rows follow a time and each other, and have no NULL for a time. */
  private boolean ascends(long after, boolean tiesPass) {
    long previous = after;
    for (Batch batch : added) {
      LongVector vector = (LongVector) batch.column(stored.ascendingColumn());
      long[] times = vector.values();
      for (int row = 0; row < vector.size(); row++) {
        if (vector.isNull(row) || times[row] < previous || (times[row] == previous && !tiesPass)) {
          return false;
        }
        previous = times[row];
      }
    }
    return true;
  }

  /** Sorts a column at a time, and lets go of each, so that the rows are not held twice. */
  private void sortAdded() {
    int size = Math.toIntExact(added.stream().mapToLong(Batch::size).sum());
    memory.makeRoom((long) SORT_BYTES_PER_ROW * size);
    List<List<Vector>> columns = new ArrayList<>();
    for (int column = 0; column < types.size(); column++) {
      List<Vector> vectors = new ArrayList<>();
      for (Batch batch : added) {
        vectors.add(batch.column(column));
      }
      columns.add(vectors);
    }
    added.clear();
    int[] order =
        TimeOrder.of(
            ((LongVector) concatenate(columns, layout.declaredTime(), size)).values(), size);
    for (int column = 0; column < types.size(); column++) {
      memory.makeRoom((long) SORT_BYTES_PER_ROW * size);
      columns.set(column, TimeOrder.gatherChunks(concatenate(columns, column, size), order, size));
    }
    added.addAll(TimeOrder.zip(columns, size));
  }

  private Vector concatenate(List<List<Vector>> columns, int column, int size) {
    VectorBuilder values = new VectorBuilder(types.get(column), size);
    columns.get(column).forEach(vector -> values.addRange(vector, 0, vector.size()));
    return values.build();
  }

  /** Places the next new rows, as far as they fall in one stored chunk or come from one chunk. */
  private void mergeStretch() {
    long first = times(added.element())[addedDone];
    long from = keepsDuplicates ? stored.firstAfter(first) : stored.firstAtOrAfter(first);
    long limit = times(added.element())[added.element().size() - 1];
    if (from < stored.size()) {
      limit = Math.min(limit, stored.time(stored.start(stored.chunkOf(from) + 1) - 1));
    }
    List<Batch> fresh = takeAdded(limit);
    Batch last = fresh.get(fresh.size() - 1);
    long to = stored.firstAfter(times(last)[last.size() - 1]);
    keepStored(from);
    List<RowReconciler.Rows> rows = new ArrayList<>();
    long work = 0;
    while (storedDone < to) {
      rows.add(new RowReconciler.Rows(takeStored(to), Set.of()));
    }
    fresh.forEach(batch -> rows.add(new RowReconciler.Rows(batch, omitted)));
    long before = 0;
    for (RowReconciler.Rows some : rows) {
      before += Footprint.arrayBytes(some.batch());
      work += 2L * SORT_BYTES_PER_ROW * some.batch().size();
    }
    memory.makeRoom(before + work);
    List<Batch> merged = new RowReconciler(layout, types, rows).chunks();
    memory.reserve(merged.stream().mapToLong(Footprint::arrayBytes).sum() - before);
    merged.forEach(this::push);
  }

  private List<Batch> takeAdded(long lastTime) {
    List<Batch> taken = new ArrayList<>();
    while (!added.isEmpty() && times(added.element())[addedDone] <= lastTime) {
      Batch batch = added.element();
      int end =
          times(batch)[batch.size() - 1] <= lastTime
              ? batch.size()
              : SortedTimes.firstAtOrAfter(times(batch), batch.size(), lastTime + 1);
      taken.add(batch.slice(addedDone, end));
      addedDone = end % batch.size();
      if (addedDone == 0) {
        added.remove();
      }
    }
    return taken;
  }

  /** Passes on the stored rows before one, in their own chunks where those are whole. */
  private void keepStored(long end) {
    while (storedDone < end) {
      int first = stored.chunkOf(storedDone);
      int last = end == stored.size() ? stored.batches().size() : stored.chunkOf(end);
      if (stored.start(first) < storedDone
          || first == last
          || joinsLast(stored.batches().get(first))) {
        push(takeStored(end));
      } else {
        output.addAll(stored.batches().subList(first, last));
        storedDone = stored.start(last);
      }
    }
  }

  /** Returns the next stored rows of one chunk, before a given row, and reserves for their copy. */
  private Batch takeStored(long end) {
    int chunk = stored.chunkOf(storedDone);
    long start = stored.start(chunk);
    int from = (int) (storedDone - start);
    storedDone = Math.min(end, stored.start(chunk + 1));
    Batch rows = stored.batches().get(chunk).slice(from, (int) (storedDone - start));
    memory.reserve(Footprint.arrayBytes(rows));
    return rows;
  }

  private void push(Batch chunk) {
    Batch rows = chunk;
    while (joinsLast(rows)) {
      Batch last = output.remove(output.size() - 1);
      rows = Readers.combine(types, List.of(last, rows));
    }
    output.add(rows);
  }

  private boolean joinsLast(Batch rows) {
    int last = output.isEmpty() ? TableChunks.SIZE : output.get(output.size() - 1).size();
    return last + rows.size() <= TableChunks.SIZE && last <= 2 * rows.size();
  }

  private long[] times(Batch batch) {
    return ((LongVector) batch.column(layout.declaredTime())).values();
  }
}
