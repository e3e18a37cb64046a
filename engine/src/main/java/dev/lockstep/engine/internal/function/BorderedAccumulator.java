package dev.lockstep.engine.internal.function;

import dev.lockstep.engine.internal.aggregate.Accumulator;

/**
 * An accumulator whose value over an interval of time also depends on the rows next to the
 * interval. Used like any other, it looks at no row but its group's.
 */
public interface BorderedAccumulator extends Accumulator {
  /** Says that the rows of one group directly follow those of another. Both are complete. */
  void link(int earlier, int later);

  /** Says that a group's rows are those from {@code start} up to, but without, {@code end}. */
  void frame(int group, long start, long end);
}
