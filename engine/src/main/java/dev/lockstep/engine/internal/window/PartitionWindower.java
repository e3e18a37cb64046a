package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;
import java.util.ArrayList;
import java.util.List;

/**
 * A windower in which each partition goes its own way, moved only by its own rows.
 *
 * @param <S> the state of a partition
 */
abstract class PartitionWindower<S> implements Windower {
  /** Not a slot: the slots filled up, and the same row is to be offered again. */
  static final int AGAIN = -2;

  private static final int BYTES_PER_PARTITION = 72;

  final WindowSlots slots;
  private final List<S> states = new ArrayList<>();

  PartitionWindower(WindowSlots slots) {
    this.slots = slots;
  }

  abstract S newState(int partition);

  /** Returns the slot of a partition's next row, {@link #NO_SLOT} or {@link #AGAIN}. */
  abstract int slotOf(S state, Batch rows, int row, long time);

  /** Does what {@link #finish} says. */
  abstract boolean close(S state);

  @Override
  public final void ensurePartitions(int count) {
    while (states.size() < count) {
      states.add(newState(states.size()));
    }
  }

  @Override
  public final int assign(Batch rows, long[] times, int[] partitions, int from, int[] rowSlots) {
    int row = from;
    while (row < rows.size() && !slots.isFull()) {
      int slot = slotOf(states.get(partitions[row]), rows, row, times[row]);
      if (slot != AGAIN) {
        rowSlots[row++] = slot;
      }
    }
    return row;
  }

  @Override
  public final boolean finish(int partition) {
    return close(states.get(partition));
  }

  @Override
  public long bytes() {
    return (long) BYTES_PER_PARTITION * states.size();
  }
}
