package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An accumulator with one object for each group: the short way to write a function whose state does
 * not fit in primitive arrays.
 *
 * @param <S> the mutable state of a group
 */
public abstract class StateAccumulator<S> implements Accumulator {
  private final Type type;
  private final List<@Nullable S> states = new ArrayList<>();
  private long stateBytes;

  protected StateAccumulator(Type type) {
    this.type = type;
  }

  /** Returns the state of a group without rows. */
  protected abstract S newState();

  /** Adds one row, whose arguments may be NULL. */
  protected abstract void addRow(S state, Batch rows, int row);

  /** Adds the rows of {@code later} to {@code state}, sharing nothing mutable with it. */
  protected abstract void mergeState(S state, S later);

  /** Adds the group's value to the output. */
  protected abstract void result(S state, VectorBuilder output);

  /** Returns roughly how much memory a state takes, in constant time. */
  protected abstract long bytesOf(S state);

  @Override
  public final void ensureCapacity(int groups) {
    while (states.size() < groups) {
      states.add(null);
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int group) {
    S state = stateOf(group);
    stateBytes -= bytesOf(state);
    for (int row = from; row < to; row++) {
      addRow(state, rows, row);
    }
    stateBytes += bytesOf(state);
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    for (int row = from; row < to; row++) {
      add(rows, row, row + 1, groups[row]);
    }
  }

  @Override
  public final void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    @SuppressWarnings("unchecked") // The source belongs to the same function.
    List<@Nullable S> sourceStates = ((StateAccumulator<S>) source).states;
    for (int i = 0; i < count; i++) {
      S later = sourceStates.get(sourceGroups[i]);
      if (later != null) {
        S state = stateOf(groups[i]);
        stateBytes -= bytesOf(state);
        mergeState(state, later);
        stateBytes += bytesOf(state);
      }
    }
  }

  @Override
  public final void reset(int from, int to) {
    for (int group = from; group < to; group++) {
      S state = states.set(group, null);
      if (state != null) {
        stateBytes -= bytesOf(state);
      }
    }
  }

  @Override
  public final Vector results(int[] groups, int count) {
    VectorBuilder output = new VectorBuilder(type, count);
    for (int i = 0; i < count; i++) {
      S state = stateOf(groups[i]);
      stateBytes -= bytesOf(state);
      result(state, output);
      stateBytes += bytesOf(state);
    }
    return output.build();
  }

  @Override
  public final long bytes() {
    return stateBytes + (long) Long.BYTES * states.size();
  }

  /** Counts what a subclass's own loop over rows has added to the states. */
  protected final void grew(long bytes) {
    stateBytes += bytes;
  }

  /** Returns the state of a group, which is created if the group is empty. */
  protected final S stateOf(int group) {
    S state = states.get(group);
    if (state == null) {
      state = newState();
      states.set(group, state);
      stateBytes += bytesOf(state);
    }
    return state;
  }
}
