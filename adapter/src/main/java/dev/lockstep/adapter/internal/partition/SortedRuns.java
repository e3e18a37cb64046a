package dev.lockstep.adapter.internal.partition;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Cuts sorted rows into runs with equal keys. */
final class SortedRuns {
  private final BatchReader sorted;
  private final RowOrder order;
  private @Nullable Batch batch;
  private int position;

  SortedRuns(BatchReader sorted, RowOrder order) {
    this.sorted = sorted;
    this.order = order;
  }

  /** Returns the next row without taking it, or null at the end. */
  @Nullable Batch peek() {
    Batch rows = current();
    return rows == null ? null : rows.slice(position, position + 1);
  }

  /** Returns the rows with the keys of the next one. Read them all before going on. */
  BatchReader nextRun() {
    Batch first = Objects.requireNonNull(peek());
    return () -> {
      Batch rows = current();
      int from = position;
      while (rows != null
          && position < rows.size()
          && order.compare(rows, position, first, 0) == 0) {
        position++;
      }
      return rows == null || position == from ? null : rows.slice(from, position);
    };
  }

  private @Nullable Batch current() {
    if (batch == null || position == batch.size()) {
      batch = sorted.next();
      position = 0;
    }
    return batch;
  }
}
