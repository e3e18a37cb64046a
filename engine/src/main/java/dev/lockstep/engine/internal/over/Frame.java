package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.SortKey;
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

  Cursor cursor(OverBlock block) {
    return new Cursor(block);
  }

  /** Returns the first row of the last partition whose frame may reach past the block. */
  int settled(OverBlock block) {
    End end = new End(block, high, 1);
    int row = block.startOfLastPartition();
    while (end.find(row) < block.size() && row + 1 < block.size()) {
      row++;
    }
    return row;
  }

  /** Returns a row before which neither this row's frame nor any later one starts. */
  int leastStart(OverBlock block, int row) {
    return steady ? new End(block, low, 0).find(row) : block.partitions.start(row);
  }

  /** Returns a row before which neither this row's frame nor any later one ends. */
  int leastEnd(OverBlock block, int row) {
    return steady ? new End(block, high, 1).find(row) : block.partitions.start(row);
  }

  /** Finds the frames of a block's rows, most quickly in ascending order. */
  final class Cursor {
    /** The current frame's pieces: ascending, not empty, and each without its end. */
    final int[] starts = new int[MAX_PIECES];

    final int[] ends = new int[MAX_PIECES];
    int pieces;

    private final OverBlock block;
    private final End lowEnd;
    private final End highEnd;

    private Cursor(OverBlock block) {
      this.block = block;
      this.lowEnd = new End(block, low, 0);
      this.highEnd = new End(block, high, 1);
    }

    void moveTo(int row) {
      int start = lowEnd.find(row);
      int end = highEnd.find(row);
      pieces = 0;
      if (exclusion == Exclusion.NO_OTHER) {
        addPiece(start, end);
        return;
      }
      boolean peers = exclusion != Exclusion.CURRENT_ROW;
      addPiece(start, Math.min(end, peers ? block.peers.start(row) : row));
      if (exclusion == Exclusion.TIES) {
        addPiece(Math.max(start, row), Math.min(end, row + 1));
      }
      addPiece(Math.max(start, peers ? block.peers.end(row) : row + 1), end);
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

    private final Batch keys;
    private final Batch limits;
    private final RowOrder keyOrder;
    private int position;

    End(OverBlock block, Bound bound, int past) {
      this.block = block;
      this.bound = bound;
      this.past = past;
      if (bound.kind() == Kind.VALUE) {
        SortKey order = block.order.keys().get(0);
        keys = block.rows.select(List.of(key));
        limits = block.rows.select(List.of(bound.column()));
        keyOrder =
            new RowOrder(
                List.of(block.types().get(key)),
                List.of(new SortKey(0, order.descending(), order.nullsFirst())));
      } else {
        keys = block.rows;
        limits = block.rows;
        keyOrder = block.order;
      }
    }

    int find(int row) {
      int first = block.partitions.start(row);
      int end = block.partitions.end(row);
      int found =
          switch (bound.kind()) {
            case PARTITION -> past == 0 ? first : end;
            case PEERS -> past == 0 ? block.peers.start(row) : block.peers.end(row);
            case CURRENT_ROW -> row + past;
            case ROWS_PRECEDING -> row + past - offset(row);
            case ROWS_FOLLOWING -> row + past + offset(row);
            case VALUE -> seek(row, first, end);
          };
      return Math.max(first, Math.min(end, found));
    }

    private int offset(int row) {
      return block.count(bound.column(), row, 0, "The offset of a ROWS frame");
    }

    /**
     * Limits nearly always ascend, but a month before the 31st can lie before one before the 30th.
     */
    private int seek(int row, int first, int end) {
      position = Math.max(position, first);
      while (position > first && keyOrder.compare(keys, position - 1, limits, row) >= past) {
        position--;
      }
      while (position < end && keyOrder.compare(keys, position, limits, row) < past) {
        position++;
      }
      return position;
    }
  }
}
