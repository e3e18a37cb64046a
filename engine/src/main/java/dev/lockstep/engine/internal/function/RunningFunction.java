package dev.lockstep.engine.internal.function;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import java.util.function.Supplier;

/**
 * A function whose value at a row depends on the rows before it in its partition.
 *
 * @param trackers makes the state of a partition that has had no rows
 */
public record RunningFunction(Type type, Supplier<Tracker> trackers, long bytesPerPartition) {
  private static final int TYPICAL_BYTES = 56;

  RunningFunction(Type type, Supplier<Tracker> trackers) {
    this(type, trackers, TYPICAL_BYTES);
  }

  /** Follows one partition. */
  public interface Tracker {
    /**
     * Takes the next row and adds its value to the output, or nothing if that is NULL.
     *
     * @return whether the function wants the row in the result
     */
    boolean advance(Batch arguments, int row, VectorBuilder output);
  }
}
