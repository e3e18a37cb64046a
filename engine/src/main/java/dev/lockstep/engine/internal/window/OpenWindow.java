package dev.lockstep.engine.internal.window;

/** The window that a partition is in, if {@link #slot} is one. */
class OpenWindow {
  final int partition;
  int slot = Windower.NO_SLOT;
  long start;
  long end;

  OpenWindow(int partition) {
    this.partition = partition;
  }

  final boolean isOpen() {
    return slot != Windower.NO_SLOT;
  }

  final void open(int emptySlot, long time) {
    slot = emptySlot;
    start = time;
  }

  final void emit(WindowSlots slots) {
    slots.emit(slot, partition, start, end);
    slot = Windower.NO_SLOT;
  }
}
