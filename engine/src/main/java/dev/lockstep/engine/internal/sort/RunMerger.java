package dev.lockstep.engine.internal.sort;

import com.google.common.collect.AbstractIterator;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Readers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Merges sorted runs; among equal rows, those of earlier runs come first. It works in rounds rather
 * than row by row: the current batch that ends first sets a frontier, every run gives its rows up
 * to there, and a radix sort puts them in order.
 */
final class RunMerger extends AbstractIterator<Batch> {
  private final List<Cursor> cursors = new ArrayList<>();
  private final RowOrder order;
  private final Execution execution;

  private RunMerger(List<BatchReader> runs, RowOrder order, Execution execution) {
    runs.forEach(run -> cursors.add(new Cursor(run)));
    this.order = order;
    this.execution = execution;
  }

  /** Merges readers that need no closing. */
  static BatchReader merge(List<BatchReader> runs, RowOrder order, Execution execution) {
    Iterable<Batch> rounds = () -> new RunMerger(runs, order, execution);
    return Readers.concat(rounds, rows -> Readers.slices(execution, rows));
  }

  @Override
  protected @Nullable Batch computeNext() {
    BatchBuilder taken = new BatchBuilder(order.types(), execution.batchSize());
    while (taken.size() < execution.batchSize()) {
      cursors.removeIf(cursor -> !cursor.hasRows());
      if (cursors.isEmpty()) {
        break;
      }
      takeRound(taken);
    }
    if (taken.size() == 0) {
      return endOfData();
    }
    Batch rows = taken.build();
    return rows.gather(order.sort(rows, execution::checkCancelled), rows.size());
  }

  private void takeRound(BatchBuilder taken) {
    int first = 0;
    for (int run = 1; run < cursors.size(); run++) {
      Batch batch = cursors.get(run).batch;
      if (compareToEnd(batch, batch.size() - 1, cursors.get(first).batch) < 0) {
        first = run;
      }
    }
    Batch frontier = cursors.get(first).batch;
    for (int run = 0; run < cursors.size(); run++) {
      Cursor cursor = cursors.get(run);
      int low = cursor.position;
      int high = cursor.batch.size();
      while (low < high) {
        int middle = (low + high) >>> 1;
        int comparison = compareToEnd(cursor.batch, middle, frontier);
        if (comparison < 0 || (comparison == 0 && run <= first)) {
          low = middle + 1;
        } else {
          high = middle;
        }
      }
      if (low > cursor.position) {
        taken.addRange(cursor.batch, cursor.position, low);
        cursor.position = low;
      }
    }
  }

  private int compareToEnd(Batch batch, int row, Batch other) {
    return order.compare(batch, row, other, other.size() - 1);
  }

  /** A place in one run. */
  private static final class Cursor {
    private final BatchReader run;
    private Batch batch = new Batch(0);
    private int position;

    Cursor(BatchReader run) {
      this.run = run;
    }

    boolean hasRows() {
      if (position == batch.size()) {
        Batch next = run.next();
        if (next == null) {
          return false;
        }
        batch = next;
        position = 0;
      }
      return true;
    }
  }
}
