package dev.lockstep.engine.internal.window;

import java.util.Arrays;

/**
 * The panes of one partition that open windows still need, oldest first. A pane is the rows between
 * two neighbouring window borders, held in a slot.
 *
 * <p>Where merging is cheap, the total of the queue costs two merges however long it is, and
 * nothing is ever subtracted: each older pane is replaced by the total of itself and the older
 * panes after it, and one more slot holds the total of the newer ones.
 */
final class PaneQueue {
  private final WindowSlots slots;
  private final boolean keepsTotals;
  private int[] panes = new int[4];
  private long[] positions = new long[4];
  private long[] times = new long[4];
  private int head;
  private int size;
  private int older;
  private int newerTotal = Windower.NO_SLOT;

  PaneQueue(WindowSlots slots, boolean keepsTotals) {
    this.slots = slots;
    this.keepsTotals = keepsTotals;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** Returns the time of the first row in the queue. */
  long firstTime() {
    return times[head];
  }

  /** Takes over a slot, given the position and the time of its first row. */
  void add(int slot, long position, long time) {
    if (size == panes.length) {
      grow();
    }
    int place = place(size++);
    panes[place] = slot;
    positions[place] = position;
    times[place] = time;
    if (keepsTotals && older > 0) {
      if (newerTotal == Windower.NO_SLOT) {
        newerTotal = slots.open();
      }
      slots.merge(newerTotal, slot);
    }
  }

  /** Returns a new slot with the rows of all panes. */
  int total() {
    int total = slots.open();
    if (!keepsTotals) {
      for (int i = 0; i < size; i++) {
        slots.merge(total, panes[place(i)]);
      }
      return total;
    }
    if (older == 0) {
      for (int i = size - 2; i >= 0; i--) {
        slots.merge(panes[place(i)], panes[place(i + 1)]);
      }
      older = size;
    }
    slots.merge(total, panes[head]);
    if (newerTotal != Windower.NO_SLOT) {
      slots.merge(total, newerTotal);
    }
    return total;
  }

  void removeBefore(long position) {
    while (size > 0 && positions[head] < position) {
      slots.release(panes[head]);
      head = place(1);
      size--;
      older = Math.max(0, older - 1);
    }
    if (older == 0 && newerTotal != Windower.NO_SLOT) {
      slots.release(newerTotal);
      newerTotal = Windower.NO_SLOT;
    }
  }

  private int place(int index) {
    return (head + index) & (panes.length - 1);
  }

  /** Doubles the ring; the panes that had wrapped round move to just after the old end. */
  private void grow() {
    panes = Arrays.copyOf(panes, 2 * size);
    positions = Arrays.copyOf(positions, 2 * size);
    times = Arrays.copyOf(times, 2 * size);
    System.arraycopy(panes, 0, panes, size, head);
    System.arraycopy(positions, 0, positions, size, head);
    System.arraycopy(times, 0, times, size, head);
  }
}
