package dev.lockstep.rules.internal;

import dev.lockstep.rules.internal.base.ColumnarRel;

/** The planner's phases, in the order in which they run. */
public enum Phase {
  /** Moves filters down and reshapes logical nodes. Unused columns are trimmed after it. */
  LOGICAL,
  /** Replaces several trimmed logical nodes by one, which may already be a {@link ColumnarRel}. */
  FUSION,
  /**
   * Replaces each logical node by a {@link ColumnarRel}, from the leaves up. When a rule sees a
   * node, everything below it is columnar and has been sorted where it has to be. A rule may return
   * a tree with logical nodes in it, which are converted in turn. A node that no rule takes runs in
   * Calcite's Enumerable convention.
   */
  CONVERSION
}
