package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.SortKey;
import dev.lockstep.engine.internal.time.Values;
import java.util.Arrays;
import java.util.List;

/**
 * The rows of its partition that a function sees from each row.
 *
 * @param key the column that {@link Kind#VALUE} bounds are compared with: the order key, or a copy
 *     of it in their type; else -1
 * @param steady whether neither end ever moves back from one row to the next
 */
public record Frame(Bound low, Bound high, int key, Exclusion exclusion, boolean steady) {
  /** The most pieces into which an exclusion cuts a frame. */
  static final int MAX_PIECES = 3;

  /** How one end of a frame is found. */
  public enum Kind {
    PARTITION,
    PEERS,
    CURRENT_ROW,
    /** A BIGINT column gives the number of rows. */
    ROWS_PRECEDING,
    ROWS_FOLLOWING,
    /** A column gives the furthest value of the key. */
    VALUE
  }

  /** One end of a frame, with its column or -1. */
  public record Bound(Kind kind, int column) {}

  /** What is left out around the current row. */
  public enum Exclusion {
    NO_OTHER,
    CURRENT_ROW,
    GROUP,
    TIES
  }

  /**
   * For each row of a block, its frame's first row and the row after its last, before exclusion.
   */
  record Spans(int[] starts, int[] ends) {}

  Spans spans(OverBlock block) {
    return new Spans(new End(block, low, 0).findAll(), new End(block, high, 1).findAll());
  }

  Cursor cursor(OverBlock block) {
    return new Cursor(block);
  }

  boolean reachesPartitionEnd() {
    return high.kind == Kind.PARTITION;
  }

  /** Returns the first row of a partition whose frame may reach past the block, or its end. */
  int settled(OverBlock block, int partition) {
    int end = block.partitions.end(partition);
    Batch horizon = block.surroundings.horizon();
    if (high.kind == Kind.CURRENT_ROW
        || high.kind == Kind.ROWS_PRECEDING
        || (high.kind == Kind.PEERS && horizon != null)) {
      return end;
    }
    int[] ends = block.spans(this).ends;
    int row = block.partitions.start(partition);
    while (row < end
        && (ends[row] < end
            || (high.kind == Kind.VALUE && horizon != null && endsBefore(block, row, horizon)))) {
      row++;
    }
    return row;
  }

  /** The key's copy may have rounded later values down to the horizon, so a tie does not count. */
  private boolean endsBefore(OverBlock block, int row, Batch horizon) {
    Vector limits = block.rows.column(high.column);
    Object limit = limits.get(row);
    Object reached = horizon.column(key).get(0);
    return limit != null
        && reached != null
        && Values.compare(limit, reached, block.types().get(key)) < 0;
  }

  /** Returns a row before which neither this row's frame nor any later one starts. */
  int leastStart(OverBlock block, int partition, int row) {
    return steady ? block.spans(this).starts[row] : block.partitions.start(partition);
  }

  /** Returns a row before which neither this row's frame nor any later one ends. */
  int leastEnd(OverBlock block, int partition, int row) {
    return steady ? block.spans(this).ends[row] : block.partitions.start(partition);
  }

  /** Gives the frames of a block's rows, without what is excluded. */
  final class Cursor {
    /** The current frame's pieces: ascending, not empty, and each without its end. */
    final int[] starts = new int[MAX_PIECES];

    final int[] ends = new int[MAX_PIECES];
    int pieces;

    private final OverBlock block;
    private final Spans spans;

    private Cursor(OverBlock block) {
      this.block = block;
      this.spans = block.spans(Frame.this);
    }

    void moveTo(int row) {
      int start = spans.starts[row];
      int end = spans.ends[row];
      pieces = 0;
      if (exclusion == Exclusion.NO_OTHER) {
        addPiece(start, end);
        return;
      }
      boolean peers = exclusion != Exclusion.CURRENT_ROW;
      addPiece(start, Math.min(end, peers ? block.peers().startAround(row) : row));
      if (exclusion == Exclusion.TIES) {
        addPiece(Math.max(start, row), Math.min(end, row + 1));
      }
      addPiece(Math.max(start, peers ? block.peers().endAround(row) : row + 1), end);
    }

    private void addPiece(int start, int end) {
      if (start < end) {
        starts[pieces] = start;
        ends[pieces++] = end;
      }
    }
  }

  /** Follows one end of the frame through a block. */
  private final class End {
    private final OverBlock block;
    private final Bound bound;

    /** 0 for the first row of the frame, 1 for the row after its last. */
    private final int past;

    private final int[] found;

    End(OverBlock block, Bound bound, int past) {
      this.block = block;
      this.bound = bound;
      this.past = past;
      this.found = new int[block.size()];
    }

    int[] findAll() {
      PartitionStep step =
          switch (bound.kind) {
            case PARTITION ->
                (first, end) -> Arrays.fill(found, first, end, past == 0 ? first : end);
            case PEERS -> byPeers();
            case CURRENT_ROW -> this::atRow;
            case ROWS_PRECEDING, ROWS_FOLLOWING -> this::byCount;
            case VALUE -> byValue();
          };
      for (int partition = 0; partition < block.partitions.count(); partition++) {
        step.find(block.partitions.start(partition), block.partitions.end(partition));
      }
      return found;
    }

    private void atRow(int first, int end) {
      for (int row = first; row < end; row++) {
        found[row] = row + past;
      }
    }

    private PartitionStep byPeers() {
      boolean[] changes = new boolean[block.size()];
      block.order.flagChanges(block.rows, changes);
      return (first, end) -> {
        if (past == 0) {
          for (int row = first, start = first; row < end; row++) {
            start = changes[row] ? row : start;
            found[row] = start;
          }
        } else {
          for (int row = end - 1, next = end; row >= first; row--) {
            found[row] = next;
            next = changes[row] ? row : next;
          }
        }
      };
    }

    private void byCount(int first, int end) {
      int sign = bound.kind == Kind.ROWS_PRECEDING ? -1 : 1;
      for (int row = first; row < end; row++) {
        int offset = block.count(bound.column, row, 0, "The offset of a ROWS frame");
        found[row] = Math.max(first, Math.min(end, row + past + sign * offset));
      }
    }

    private PartitionStep byValue() {
      SortKey order = block.order.keys().get(0);
      if (steady
          && !order.descending()
          && block.rows.column(key) instanceof LongVector times
          && block.rows.column(bound.column) instanceof LongVector limits
          && times.nulls() == null
          && limits.nulls() == null) {
        return (first, end) -> byAscendingLongs(times.values(), limits.values(), first, end);
      }
      Batch keys = block.rows.select(List.of(key));
      Batch limits = block.rows.select(List.of(bound.column));
      RowOrder keyOrder =
          new RowOrder(
              List.of(block.types().get(key)),
              List.of(new SortKey(0, order.descending(), order.nullsFirst())));
      return (first, end) -> {
        for (int row = first, place = first; row < end; row++) {
          // Limits nearly always ascend, but a month before the 31st can lie before that of the
          // 30th.
          while (place > first && keyOrder.compare(keys, place - 1, limits, row) >= past) {
            place--;
          }
          while (place < end && keyOrder.compare(keys, place, limits, row) < past) {
            place++;
          }
          found[row] = place;
        }
      };
    }

    private void byAscendingLongs(long[] keys, long[] limits, int first, int end) {
      for (int row = first, place = first; row < end; row++) {
        while (place < end && Long.compare(keys[place], limits[row]) < past) {
          place++;
        }
        found[row] = place;
      }
    }
  }

  /** Finds one end of the frames of a partition's rows. */
  private interface PartitionStep {
    void find(int first, int end);
  }
}
