package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;

/**
 * Opens a window on one condition and closes it on another, each once it has held for its streak.
 * The window runs from the first row of one streak to the first row of the other.
 */
final class EventWindower extends PartitionWindower<EventWindower.Episode> {
  private final Windowing.ByEvent events;

  /** A window, which counts only once it is confirmed, and the streak that is under way. */
  static final class Episode extends GrowingWindow {
    private boolean confirmed;
    private long streakRows;

    Episode(int partition) {
      super(partition);
    }
  }

  EventWindower(WindowSlots slots, Windowing.ByEvent events) {
    super(slots);
    this.events = events;
  }

  @Override
  Episode newState(int partition) {
    return new Episode(partition);
  }

  @Override
  int slotOf(Episode window, Batch rows, int row, long time) {
    if (!window.confirmed) {
      if (!isTrue(rows.column(events.opens()), row)) {
        if (window.isOpen()) {
          slots.release(window.slot);
          window.slot = NO_SLOT;
        }
        return NO_SLOT;
      }
      if (!window.isOpen()) {
        window.open(slots.open(), time);
        window.tail = window.slot;
        window.streakRows = 0;
      }
      if (!events.opening().isMet(++window.streakRows, time - window.start)) {
        return window.slot;
      }
      window.confirmed = true;
      window.streakRows = 0;
    }
    if (!isTrue(rows.column(events.closes()), row)) {
      window.streakRows = 0;
      window.takeWaiting(slots);
      return window.tail;
    }
    return closing(window, time);
  }

  private int closing(Episode window, long time) {
    boolean first = window.streakRows++ == 0;
    if (first) {
      window.end = time;
    } else if (window.waiting == NO_SLOT) {
      window.waiting = slots.open();
    }
    int slot = first ? window.tail : window.waiting;
    if (events.closing().isMet(window.streakRows, time - window.end)) {
      window.dropWaiting(slots);
      window.mergeTail(slots);
      window.emit(slots);
      window.confirmed = false;
    }
    return slot;
  }

  @Override
  public boolean leavesRowsOut() {
    return true;
  }

  private static boolean isTrue(Vector condition, int row) {
    return !condition.isNull(row) && ((LongVector) condition).values()[row] != 0;
  }

  @Override
  boolean close(Episode window) {
    // A window that never met its end condition is no window.
    return true;
  }
}
