package dev.lockstep.spark.internal.split;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.internal.Execution;

/** Where an operator runs: one partition of one step. */
public interface Site {
  int partition();

  /** Returns how the step's inputs were shared out. */
  Owners owners();

  /** Starts reading this partition of an input. It may be read more than once. */
  BatchReader read(int input);

  static Site of(Execution execution) {
    return (Site) requireNonNull(execution.binding(Site.class));
  }
}
