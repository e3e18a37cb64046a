package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.function.ValueSlots;

/**
 * Starts a window whenever a column's value changes. Rows where it is NULL wait in a slot of their
 * own until the next value shows which window, if any, they belong to.
 */
final class StateWindower extends PartitionWindower<StateWindower.Run> {
  private final int column;
  private final Windowing.Extension extension;
  private final ValueSlots states;

  /** A window, which ends for now at its last row with a state, and the rows after that. */
  static final class Run extends OpenWindow {
    /** Takes the window's rows: its slot, or a later one that is still to be merged into it. */
    int tail = NO_SLOT;

    int waiting = NO_SLOT;
    long firstWaiting;
    long lastWaiting;

    Run(int partition) {
      super(partition);
    }
  }

  StateWindower(WindowSlots slots, Windowing.ByState state, Type type) {
    super(slots);
    this.column = state.column();
    this.extension = state.extension();
    this.states = new ValueSlots(type);
  }

  @Override
  Run newState(int partition) {
    states.ensureCapacity(partition + 1);
    return new Run(partition);
  }

  @Override
  int slotOf(Run run, Batch rows, int row, long time) {
    Vector state = rows.column(column);
    if (state.isNull(row)) {
      if (run.waiting == NO_SLOT) {
        run.waiting = slots.open();
        run.firstWaiting = time;
      }
      run.lastWaiting = time;
      return run.waiting;
    }
    if (run.isOpen() && states.compare(run.partition, state, row) == 0) {
      takeWaiting(run);
    } else {
      change(run, time);
      states.set(run.partition, state, row);
    }
    run.end = time;
    return run.tail;
  }

  private void change(Run run, long time) {
    long start = time;
    if (extension == Windowing.Extension.BACKWARD) {
      if (run.isOpen()) {
        start = Math.min(time, run.end + 1);
      } else if (run.waiting != NO_SLOT) {
        start = run.firstWaiting;
      }
    }
    end(run, time - 1);
    if (run.waiting != NO_SLOT && extension != Windowing.Extension.BACKWARD) {
      slots.release(run.waiting);
      run.waiting = NO_SLOT;
    }
    run.open(run.waiting == NO_SLOT ? slots.open() : run.waiting, start);
    run.tail = run.slot;
    run.waiting = NO_SLOT;
  }

  private void end(Run run, long extendedEnd) {
    if (!run.isOpen()) {
      return;
    }
    if (extension == Windowing.Extension.FORWARD) {
      takeWaiting(run);
      run.end = Math.max(run.end, extendedEnd);
    }
    mergeTail(run);
    run.emit(slots);
  }

  private void takeWaiting(Run run) {
    if (run.waiting != NO_SLOT) {
      mergeTail(run);
      run.tail = run.waiting;
      run.waiting = NO_SLOT;
    }
  }

  private void mergeTail(Run run) {
    if (run.tail != run.slot) {
      slots.merge(run.slot, run.tail);
      slots.release(run.tail);
    }
  }

  @Override
  boolean close(Run run) {
    end(run, run.waiting == NO_SLOT ? run.end : run.lastWaiting);
    return true;
  }

  @Override
  public long bytes() {
    return super.bytes() + states.bytes();
  }
}
