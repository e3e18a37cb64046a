package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;

/** A function with an OVER clause. It is immutable. */
public interface OverFunction {
  Type type();

  /** Returns the function's value for every row of a block. */
  Vector compute(OverBlock block);

  /** Returns whether no value is known before the end of its partition. */
  boolean seesWholePartition();

  /** Returns a row of a partition, or its end, before which no value can change if it goes on. */
  int settled(OverBlock block, int partition);

  /** Returns the first row of a partition that one of its rows, and all later ones, need. */
  int earliestNeeded(OverBlock block, int partition, int row);

  /**
   * Records whatever the function needs of the rows that are about to be dropped.
   *
   * @param firstKept for each open partition, the row before which all are dropped
   */
  default void remember(OverBlock block, int[] firstKept, PartitionHistory next) {}
}
