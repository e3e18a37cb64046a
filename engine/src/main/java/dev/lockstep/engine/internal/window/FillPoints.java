package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Walks over every pair of a partition and a point, and makes the rows of a {@link FillOperator}.
 */
final class FillPoints {
  private static final long NO_WINDOW = Long.MAX_VALUE;

  private final KeyTable keys;
  private final int[] partitionStarts;
  private final long[] times;
  private final WindowGrid grid;
  private final long firstWindow;
  private final long lastWindow;
  private final List<FillColumn> columns = new ArrayList<>();
  private final boolean inTimeOrder;
  private final boolean exactOnly;
  private final boolean needsEarlier;
  private final boolean needsLater;
  private final boolean keepsOuterRows;

  /** For each partition, its first row after the point that it has reached. */
  private final int[] cursors;

  private int partition;
  private long window;

  FillPoints(
      Execution execution,
      FillOperator fill,
      KeyTable keys,
      FillInput.Sorted input,
      WindowGrid grid,
      long firstWindow,
      long lastWindow) {
    this.keys = keys;
    this.partitionStarts = input.starts();
    this.times = input.times();
    this.grid = grid;
    this.firstWindow = firstWindow;
    this.lastWindow = lastWindow;

    this.cursors = Arrays.copyOf(partitionStarts, partitionStarts.length - 1);
    Set<FillOperator.Option> options = fill.options();
    this.inTimeOrder = options.contains(FillOperator.Option.IN_TIME_ORDER);
    this.exactOnly = options.contains(FillOperator.Option.EXACT_ONLY);
    this.needsEarlier = options.contains(FillOperator.Option.NEEDS_EARLIER);
    this.needsLater = options.contains(FillOperator.Option.NEEDS_LATER);
    this.keepsOuterRows = options.contains(FillOperator.Option.KEEPS_OUTER_ROWS);
    for (int i = 0; i < fill.fills().size(); i++) {
      columns.add(new FillColumn(fill, i, execution, input));
    }
    this.window = wanted(Long.MIN_VALUE);
  }

  /** Returns the rows of the next {@code most} pairs, or null if there are no more pairs. */
  @Nullable Batch next(int most) {
    if (!hasNext()) {
      return null;
    }
    long pairs = Math.max(0, lastWindow - firstWindow + 1) * cursors.length;
    int size = (int) Math.min(most, pairs + (keepsOuterRows ? times.length : 0));
    int[] ids = new int[size];
    long[] starts = new long[size];
    long[] ends = new long[size];
    long[] filled = new long[size];
    int[] earlier = new int[size];
    int[] later = new int[size];
    int count = 0;
    for (int tried = 0; tried < size && hasNext(); tried++) {
      long point = grid.start(window);
      int end = partitionStarts[partition + 1];
      int row = cursors[partition];
      while (row < end && times[row] <= point) {
        row++;
      }
      cursors[partition] = row;
      boolean hasEarlier = row > partitionStarts[partition];
      boolean exact = hasEarlier && times[row - 1] == point;
      if (exact || (!exactOnly && (hasEarlier || !needsEarlier) && (row < end || !needsLater))) {
        ids[count] = partition;
        starts[count] = point;
        ends[count] = grid.end(window);
        filled[count] = exact ? 0 : 1;
        earlier[count] = hasEarlier ? row - 1 : -1;
        later[count++] = row < end ? row : -1;
      }
      advance();
    }
    List<Vector> values = new ArrayList<>();
    for (FillColumn column : columns) {
      values.add(column.at(starts, earlier, later, count));
    }
    values.add(new LongVector(filled, null, count));
    return WindowLayout.batch(keys.keys(ids, count), starts, ends, values);
  }

  private boolean hasNext() {
    return partition < cursors.length && window != NO_WINDOW;
  }

  /** Returns the first window, from one on, that the current partition outputs. */
  private long wanted(long from) {
    long inRange = Math.max(from, firstWindow);
    long next = inRange <= lastWindow ? inRange : NO_WINDOW;
    return keepsOuterRows && next != from && cursors[partition] < partitionStarts[partition + 1]
        ? Math.min(next, grid.lastAt(times[cursors[partition]]))
        : next;
  }

  private void advance() {
    if (inTimeOrder) {
      if (++partition == cursors.length) {
        partition = 0;
        window = wanted(grid.next(window));
      }
    } else {
      window = wanted(grid.next(window));
      if (window == NO_WINDOW && ++partition < cursors.length) {
        window = wanted(Long.MIN_VALUE);
      }
    }
  }
}
