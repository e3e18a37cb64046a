package dev.lockstep.engine.internal.window;

/**
 * An open window whose latest rows may have to wait, in a slot of their own, until a later row
 * shows whether they belong to it.
 */
class GrowingWindow extends OpenWindow {
  /** Takes the window's rows: its slot, or a later one that is still to be merged into it. */
  int tail = Windower.NO_SLOT;

  int waiting = Windower.NO_SLOT;

  GrowingWindow(int partition) {
    super(partition);
  }

  final void takeWaiting(WindowSlots slots) {
    if (waiting != Windower.NO_SLOT) {
      mergeTail(slots);
      tail = waiting;
      waiting = Windower.NO_SLOT;
    }
  }

  final void dropWaiting(WindowSlots slots) {
    if (waiting != Windower.NO_SLOT) {
      slots.release(waiting);
      waiting = Windower.NO_SLOT;
    }
  }

  final void mergeTail(WindowSlots slots) {
    if (tail != slot) {
      slots.merge(slot, tail);
      slots.release(tail);
    }
  }
}
