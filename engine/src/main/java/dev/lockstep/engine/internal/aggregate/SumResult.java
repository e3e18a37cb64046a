package dev.lockstep.engine.internal.aggregate;

/** What is made of a sum. */
public enum SumResult {
  /** The sum, or NULL without values. */
  SUM,
  SUM_OR_ZERO,
  MEAN
}
