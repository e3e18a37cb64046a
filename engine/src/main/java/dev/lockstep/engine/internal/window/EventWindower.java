package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;

/** Opens a window on one condition and closes it on another. */
final class EventWindower extends PartitionWindower<OpenWindow> {
  private final Windowing.ByEvent events;

  EventWindower(WindowSlots slots, Windowing.ByEvent events) {
    super(slots);
    this.events = events;
  }

  @Override
  OpenWindow newState(int partition) {
    return new OpenWindow(partition);
  }

  @Override
  int slotOf(OpenWindow window, Batch rows, int row, long time) {
    if (!window.isOpen()) {
      if (!isTrue(rows.column(events.opens()), row)) {
        return NO_SLOT;
      }
      window.open(slots.open(), time);
    }
    int slot = window.slot;
    if (isTrue(rows.column(events.closes()), row)) {
      window.end = time;
      window.emit(slots);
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
  boolean close(OpenWindow window) {
    // A window that never met its end condition is no window.
    return true;
  }
}
