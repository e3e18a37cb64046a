package dev.lockstep.engine.internal.window;

import com.google.common.primitives.Ints;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.function.ValueSlots;
import java.util.Arrays;
import java.util.List;

/**
 * Starts a window whenever the value of one of some columns changes. Rows where all are NULL wait
 * until the next state shows which window, if any, they belong to.
 */
final class StateWindower extends PartitionWindower<StateWindower.Run> {
  private final int[] columns;
  private final Windowing.Extension extension;
  private final ValueSlots[] states;

  /** A window, which ends for now at its last row with a state, and the rows after that. */
  static final class Run extends GrowingWindow {
    long firstWaiting;
    long lastWaiting;

    Run(int partition) {
      super(partition);
    }
  }

  StateWindower(WindowSlots slots, Windowing.ByState state, List<Type> types) {
    super(slots);
    this.columns = Ints.toArray(state.columns());
    this.extension = state.extension();
    this.states =
        state.columns().stream()
            .map(column -> new ValueSlots(types.get(column)))
            .toArray(ValueSlots[]::new);
  }

  @Override
  Run newState(int partition) {
    for (ValueSlots values : states) {
      values.ensureCapacity(partition + 1);
    }
    return new Run(partition);
  }

  @Override
  int slotOf(Run run, Batch rows, int row, long time) {
    if (!hasState(rows, row)) {
      if (run.waiting == NO_SLOT) {
        run.waiting = slots.open();
        run.firstWaiting = time;
      }
      run.lastWaiting = time;
      return run.waiting;
    }
    if (run.isOpen() && continues(run.partition, rows, row)) {
      run.takeWaiting(slots);
    } else {
      change(run, time);
      for (int i = 0; i < columns.length; i++) {
        states[i].set(run.partition, rows.column(columns[i]), row);
      }
    }
    run.end = time;
    return run.tail;
  }

  private boolean hasState(Batch rows, int row) {
    for (int column : columns) {
      if (!rows.column(column).isNull(row)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns whether a row fits a partition's state, which then gains the values that it lacked. A
   * partial state joins no later one if windows extend forward, and no earlier one if they extend
   * backward.
   */
  private boolean continues(int partition, Batch rows, int row) {
    for (int i = 0; i < columns.length; i++) {
      Vector values = rows.column(columns[i]);
      boolean known = !states[i].isNull(partition);
      if (values.isNull(row)) {
        if (known && extension == Windowing.Extension.BACKWARD) {
          return false;
        }
      } else if (known
          ? states[i].compare(partition, values, row) != 0
          : extension == Windowing.Extension.FORWARD) {
        return false;
      } else if (!known) {
        states[i].set(partition, values, row);
      }
    }
    return true;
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
    if (extension != Windowing.Extension.BACKWARD) {
      run.dropWaiting(slots);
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
      run.takeWaiting(slots);
      run.end = Math.max(run.end, extendedEnd);
    }
    run.mergeTail(slots);
    run.emit(slots);
  }

  @Override
  boolean close(Run run) {
    end(run, run.waiting == NO_SLOT ? run.end : run.lastWaiting);
    return true;
  }

  @Override
  public long bytes() {
    return super.bytes() + Arrays.stream(states).mapToLong(ValueSlots::bytes).sum();
  }
}
