package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.internal.Execution;

/** Counts the steps of a computation within one row, and now and then looks whether to stop. */
final class WorkMeter {
  private static final int STEPS_BETWEEN_CHECKS = 1 << 14;

  private final Execution execution;
  private int untilCheck = STEPS_BETWEEN_CHECKS;

  WorkMeter(Execution execution) {
    this.execution = execution;
  }

  /** Throws if the query should stop, but looks only once in many steps. */
  void step() {
    if (--untilCheck == 0) {
      untilCheck = STEPS_BETWEEN_CHECKS;
      execution.checkCancelled();
    }
  }
}
