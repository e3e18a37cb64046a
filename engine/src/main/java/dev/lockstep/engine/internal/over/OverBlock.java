package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Some rows, grouped by partition and in order within each. Rows of a partition that are equal in
 * the order keys are peers. One thread uses a block.
 */
public final class OverBlock {
  final Batch rows;
  final RowOrder order;
  final Execution execution;
  final Runs partitions;
  final Surroundings surroundings;

  private final Map<Frame, Frame.Spans> spans = new IdentityHashMap<>(2);
  private final @Nullable ValueCandidates[] valuesWithoutNulls;
  private @Nullable Runs peers;

  /**
   * What comes before and after a block.
   *
   * @param history what is known of the partitions' earlier rows
   * @param firstSlot the first partition's place in that history. In the next one, it is the place
   *     of the first open partition.
   * @param firstOpen the partitions from this one on may have more rows
   * @param horizon a row that all those come after by the first order key, if one is known
   */
  record Surroundings(
      PartitionHistory history, int firstSlot, int firstOpen, @Nullable Batch horizon) {}

  OverBlock(
      Batch rows, Runs partitions, RowOrder order, Surroundings surroundings, Execution execution) {
    this.rows = rows;
    this.partitions = partitions;
    this.order = order;
    this.surroundings = surroundings;
    this.execution = execution;
    this.valuesWithoutNulls = new ValueCandidates[rows.width()];
  }

  int size() {
    return rows.size();
  }

  List<Type> types() {
    return order.types();
  }

  PartitionHistory history() {
    return surroundings.history;
  }

  /** Returns a partition's place in the history of this block. */
  int slotOf(int partition) {
    return surroundings.firstSlot + partition;
  }

  /** Returns the partition that has a place among the open ones. */
  int openPartition(int index) {
    return surroundings.firstOpen + index;
  }

  Runs peers() {
    if (peers == null) {
      boolean[] starts = new boolean[size()];
      for (int partition = 0; partition < partitions.count(); partition++) {
        starts[partitions.start(partition)] = true;
      }
      order.flagChanges(rows, starts);
      peers = Runs.before(starts);
    }
    return peers;
  }

  Frame.Spans spans(Frame frame) {
    return spans.computeIfAbsent(frame, unknown -> frame.spans(this));
  }

  /** Returns the rows that a function may take a column's value from. */
  ValueCandidates candidates(int column, boolean ignoreNulls) {
    if (!ignoreNulls || rows.column(column).nulls() == null) {
      return ValueCandidates.ALL;
    }
    ValueCandidates known = valuesWithoutNulls[column];
    if (known == null) {
      known = new ValueCandidates(rows.column(column));
      valuesWithoutNulls[column] = known;
    }
    return known;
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

  /** A division of the rows into runs, none empty. A run's end is the row after its last. */
  static final class Runs {
    private final int[] starts;
    private int @Nullable [] runOfRow;

    /** Takes over each run's first row, followed by the number of rows. */
    Runs(int[] starts) {
      this.starts = starts;
    }

    /** Divides rows before each flagged one. */
    static Runs before(boolean[] firstRows) {
      int[] starts = new int[firstRows.length + 1];
      int count = 1;
      for (int row = 1; row < firstRows.length; row++) {
        starts[count] = row;
        count += firstRows[row] ? 1 : 0;
      }
      starts[count] = firstRows.length;
      return new Runs(Arrays.copyOf(starts, count + 1));
    }

    int count() {
      return starts.length - 1;
    }

    int start(int run) {
      return starts[run];
    }

    int end(int run) {
      return starts[run + 1];
    }

    int runOf(int row) {
      if (runOfRow == null) {
        runOfRow = new int[starts[count()]];
        for (int run = 1; run < count(); run++) {
          Arrays.fill(runOfRow, starts[run], starts[run + 1], run);
        }
      }
      return runOfRow[row];
    }

    int startAround(int row) {
      return start(runOf(row));
    }

    int endAround(int row) {
      return end(runOf(row));
    }
  }
}
