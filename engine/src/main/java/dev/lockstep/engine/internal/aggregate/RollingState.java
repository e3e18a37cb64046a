package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.internal.Execution;
import org.jspecify.annotations.Nullable;

/**
 * The state of an aggregate function over a changing subset of some rows that are all at hand. A
 * function whose state is too large to merge needs one to move a frame in logarithmic time.
 */
public interface RollingState {
  /** About what a state takes for each of its rows. */
  int BYTES_PER_ROW = 96;

  /** Makes the states of one function. */
  interface Factory {
    /** Returns the state of none of some rows, which have one column for each argument. */
    RollingState over(Batch arguments, Execution execution);
  }

  /** Adds a row that is not in the subset. */
  void add(int row);

  /** Removes a row that is in it. */
  void remove(int row);

  /** Returns the function's stored value for the subset. */
  @Nullable Object result();
}
