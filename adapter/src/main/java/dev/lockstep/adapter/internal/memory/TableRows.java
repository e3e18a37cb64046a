package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.table.TableRules.Duplicates;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The rows of one table. New rows wait until the table is next read, and are then put in their
 * places all at once, so that many small or late INSERTs cost no more than one large one.
 */
final class TableRows {
  private final TableLayout layout;
  private final List<Type> types;
  private final List<Waiting> waiting = new ArrayList<>();
  private TableChunks chunks;

  private record Waiting(ChunkPacker rows, Set<Integer> omitted) {}

  /** Creates a store of the layout's stored columns and, if it has keys, each row's series. */
  TableRows(TableLayout layout) {
    this.layout = layout;
    this.types = new ArrayList<>(layout.storedTypes());
    if (SeriesIndex.isNeededBy(layout)) {
      types.add(Type.INTEGER);
    }
    this.chunks = new TableChunks(List.of(), layout.timeColumn());
  }

  /** Adds rows from an INSERT that did not name the omitted columns. */
  void add(Batch rows, Set<Integer> omitted) {
    Set<Integer> skipped = layout.rules().duplicates() == Duplicates.SET_NAMED ? omitted : Set.of();
    if (waiting.isEmpty() || !waiting.get(waiting.size() - 1).omitted().equals(skipped)) {
      waiting.add(new Waiting(new ChunkPacker(types), skipped));
    }
    waiting.get(waiting.size() - 1).rows().add(rows);
  }

  /** Returns all the rows, each in its place. */
  TableChunks settle() {
    if (waiting.isEmpty()) {
      return chunks;
    }
    List<RowReconciler.Rows> added = new ArrayList<>();
    for (Waiting group : waiting) {
      group
          .rows()
          .finish()
          .forEach(rows -> added.add(new RowReconciler.Rows(rows, group.omitted())));
    }
    boolean ascends = chunks.ascendingColumn() >= 0 && ascends(added);
    chunks = ascends || layout.declaredTime() < 0 ? append(added, ascends) : reconcile(added);
    waiting.clear();
    return chunks;
  }

  /** Returns whether new rows follow the stored ones in time, with none that may be a duplicate. */
  private boolean ascends(List<RowReconciler.Rows> added) {
    boolean tiesPass = layout.rules().duplicates() == Duplicates.KEEP;
    boolean first = chunks.size() == 0;
    long previous = first ? Long.MIN_VALUE : chunks.time(chunks.size() - 1);
    for (RowReconciler.Rows rows : added) {
      LongVector vector = (LongVector) rows.batch().column(chunks.ascendingColumn());
      long[] times = vector.values();
      for (int row = 0; row < vector.size(); row++) {
        if (vector.isNull(row)
            || times[row] < previous
            || (times[row] == previous && !tiesPass && !first)) {
          return false;
        }
        previous = times[row];
        first = false;
      }
    }
    return true;
  }

  private TableChunks append(List<RowReconciler.Rows> added, boolean ascends) {
    ChunkPacker all = new ChunkPacker(types);
    chunks.batches().forEach(all::add);
    added.forEach(rows -> all.add(rows.batch()));
    return new TableChunks(all.finish(), ascends ? chunks.ascendingColumn() : -1);
  }

  /** Merges new rows with the chunks that they reach back to, and keeps the chunks before. */
  private TableChunks reconcile(List<RowReconciler.Rows> added) {
    long earliest = Long.MAX_VALUE;
    for (RowReconciler.Rows rows : added) {
      long[] times = ((LongVector) rows.batch().column(layout.declaredTime())).values();
      for (int row = 0; row < rows.batch().size(); row++) {
        earliest = Math.min(earliest, times[row]);
      }
    }
    List<Batch> stored = chunks.batches();
    int untouched = (int) (chunks.firstAtOrAfter(earliest) / TableChunks.SIZE);
    List<RowReconciler.Rows> mixed = new ArrayList<>();
    for (Batch chunk : stored.subList(untouched, stored.size())) {
      mixed.add(new RowReconciler.Rows(chunk, Set.of()));
    }
    mixed.addAll(added);
    List<Batch> all = new ArrayList<>(stored.subList(0, untouched));
    all.addAll(new RowReconciler(layout, types, mixed).chunks());
    return new TableChunks(all, layout.declaredTime());
  }
}
