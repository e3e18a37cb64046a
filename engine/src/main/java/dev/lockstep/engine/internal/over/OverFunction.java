package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;

/** A function with an OVER clause. It is immutable. */
public interface OverFunction {
  Type type();

  /** Returns the function's value for every row of a block. */
  Vector compute(OverBlock block);

  /**
   * Returns a row of the block's last partition, or its end, before which no value can change if
   * the partition goes on.
   */
  int settled(OverBlock block);

  /** Returns the first row of the last partition that one of its rows, and all later ones, need. */
  int earliestNeeded(OverBlock block, int row);

  /**
   * Records in the history whatever the function needs of some rows that are about to be dropped.
   */
  default void remember(OverBlock block, int from, int to, PartitionHistory history) {}
}
