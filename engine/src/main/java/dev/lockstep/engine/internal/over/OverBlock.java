package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.List;

/**
 * Some consecutive, sorted rows. The first partition may have begun earlier, and the last may go
 * on. Rows that are equal in the order keys are peers.
 */
public final class OverBlock {
  final Batch rows;
  final RowOrder order;
  final Execution execution;
  final Runs partitions;
  final Runs peers;

  /** What is known of the first partition's earlier rows. */
  final PartitionHistory history;

  OverBlock(
      Batch rows,
      RowOrder partitioning,
      RowOrder order,
      PartitionHistory history,
      Execution execution) {
    this.history = history;
    this.rows = rows;
    this.order = order;
    this.execution = execution;
    boolean[] starts = new boolean[rows.size()];
    partitioning.flagChanges(rows, starts);
    partitions = new Runs(starts);
    order.flagChanges(rows, starts);
    peers = new Runs(starts);
  }

  int size() {
    return rows.size();
  }

  int startOfLastPartition() {
    return partitions.start(size() - 1);
  }

  /** Returns the history of a row's partition. */
  PartitionHistory historyOf(int row) {
    return partitions.number(row) == 0 ? history : PartitionHistory.NONE;
  }

  List<Type> types() {
    return order.types();
  }

  /** Returns a number of rows from a BIGINT column, cut down to the size of the block plus one. */
  int count(int column, int row, int least, String what) {
    LongVector counts = (LongVector) rows.column(column);
    if (counts.isNull(row) || counts.values()[row] < least) {
      throw new LockstepException(
          Code.INVALID_VALUE, what + " must be at least " + least + ", not " + counts.get(row));
    }
    return (int) Math.min(counts.values()[row], size() + 1);
  }

  /** A division of the rows into runs. A run's end is the row after its last. */
  static final class Runs {
    private final int[] runOfRow;
    private final int[] starts;

    /** Divides rows before each flagged one. */
    Runs(boolean[] firstRows) {
      int size = firstRows.length;
      runOfRow = new int[size];
      int run = 0;
      for (int row = 1; row < size; row++) {
        run += firstRows[row] ? 1 : 0;
        runOfRow[row] = run;
      }
      starts = new int[run + 2];
      for (int row = size - 1; row >= 0; row--) {
        starts[runOfRow[row]] = row;
      }
      starts[run + 1] = size;
    }

    int number(int row) {
      return runOfRow[row];
    }

    int start(int row) {
      return starts[runOfRow[row]];
    }

    int end(int row) {
      return starts[runOfRow[row] + 1];
    }
  }
}
