package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;

/** Starts a window after every gap that is too long. */
final class SessionWindower extends PartitionWindower<OpenWindow> {
  private final long gap;

  SessionWindower(WindowSlots slots, Windowing.BySession session) {
    super(slots);
    this.gap = session.gap();
  }

  @Override
  OpenWindow newState(int partition) {
    return new OpenWindow(partition);
  }

  @Override
  int slotOf(OpenWindow window, Batch rows, int row, long time) {
    if (Long.compareUnsigned(time - window.end, gap) > 0) {
      close(window);
    }
    if (!window.isOpen()) {
      window.open(slots.open(), time);
    }
    window.end = time;
    return window.slot;
  }

  @Override
  boolean close(OpenWindow window) {
    if (window.isOpen()) {
      window.emit(slots);
    }
    return true;
  }
}
