package dev.lockstep.spark.internal.split;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.internal.Execution;

/** Where an operator runs: one partition of one step. */
public interface TaskSite {
  long ANY_LATENESS = Long.MAX_VALUE;

  int partition();

  /** Returns how the step's inputs were shared out. */
  PositionOwners owners();

  /** Starts reading this partition of an input. It may be read more than once. */
  BatchReader read(int input);

  /**
   * Returns by how much at most a row of an input lags behind the rows before it, in the time that
   * the input is first sorted by; or {@link #ANY_LATENESS}.
   */
  long lateness(int input);

  static TaskSite of(Execution execution) {
    return (TaskSite) requireNonNull(execution.binding(TaskSite.class));
  }
}
