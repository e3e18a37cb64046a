package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;

/**
 * Makes windows on a grid of times or of row numbers, which may overlap. Each row is added once, to
 * a pane, and windows are put together from panes. A window is held back until the pane after it is
 * complete, so that functions can look past its end.
 */
final class SlidingWindower extends PartitionWindower<SlidingWindower.Series> {
  private static final int BYTES_PER_QUEUE = 240;
  private static final int BYTES_PER_PANE = 40;

  private final WindowGrid grid;
  private final boolean countsRows;
  private final boolean keepsTotals;
  private long queues;

  /** The border after the position last asked about, which other partitions often share. */
  private long knownFrom = Long.MAX_VALUE;

  private long knownBorder;

  /** A slot, and where its rows lie. */
  private static final class Pane {
    int slot = NO_SLOT;
    long position;
    long firstTime;
    long lastTime;
  }

  /** One partition: its queue, then a complete pane, then the pane that takes its rows. */
  static final class Series {
    private final int partition;
    private final PaneQueue queue;
    private Pane complete = new Pane();
    private Pane filling = new Pane();
    private long border = Long.MIN_VALUE;
    private long rows;
    private long window;

    private Series(int partition, PaneQueue queue) {
      this.partition = partition;
      this.queue = queue;
    }
  }

  SlidingWindower(WindowSlots slots, WindowGrid grid, boolean mergesCheaply) {
    super(slots);
    this.grid = grid;
    this.countsRows = grid instanceof WindowGrid.Rows;
    this.keepsTotals = mergesCheaply;
  }

  @Override
  Series newState(int partition) {
    queues++;
    return new Series(partition, new PaneQueue(slots, keepsTotals));
  }

  @Override
  int slotOf(Series series, Batch rows, int row, long time) {
    long position = countsRows ? series.rows : time;
    if (position >= series.border) {
      if (!completePane(series)) {
        return AGAIN;
      }
      Pane pane = series.filling;
      pane.slot = slots.open();
      pane.position = position;
      pane.firstTime = time;
      series.border = borderAfter(position);
    }
    series.rows++;
    series.filling.lastTime = time;
    return series.filling.slot;
  }

  private long borderAfter(long position) {
    if (position < knownFrom || position >= knownBorder) {
      knownFrom = position;
      knownBorder =
          Math.min(grid.start(grid.lastAt(position) + 1), grid.end(grid.firstAt(position)));
    }
    return knownBorder;
  }

  /** Returns false if it has to be called again. */
  private boolean completePane(Series series) {
    Pane earlier = series.complete;
    Pane later = series.filling;
    if (earlier.slot != NO_SLOT) {
      slots.link(earlier.slot, later.slot);
    }
    if (!emitUpTo(series, later.position)) {
      return false;
    }
    series.complete = later;
    series.filling = earlier;
    return true;
  }

  /**
   * Queues the complete pane, and emits the windows that end at or before a position. Returns false
   * if it has to be called again.
   */
  private boolean emitUpTo(Series series, long position) {
    PaneQueue queue = series.queue;
    Pane pane = series.complete;
    if (pane.slot != NO_SLOT) {
      if (queue.isEmpty()) {
        series.window = grid.firstAt(pane.position);
      }
      queue.add(pane.slot, pane.position, pane.firstTime);
      pane.slot = NO_SLOT;
    }
    long start = grid.start(series.window);
    while (!queue.isEmpty()) {
      long end = grid.end(series.window);
      if (end > position) {
        break;
      }
      if (slots.isFull()) {
        return false;
      }
      if (countsRows) {
        slots.emit(queue.total(), series.partition, queue.firstTime(), pane.lastTime);
      } else {
        slots.emit(queue.total(), series.partition, start, end);
      }
      series.window = grid.next(series.window);
      start = grid.start(series.window);
      queue.removeBefore(start);
    }
    return true;
  }

  @Override
  boolean close(Series series) {
    return (series.filling.slot == NO_SLOT || completePane(series))
        && emitUpTo(series, Long.MAX_VALUE);
  }

  @Override
  public long bytes() {
    return super.bytes() + BYTES_PER_QUEUE * queues + (long) BYTES_PER_PANE * slots.capacity();
  }
}
