package dev.lockstep.engine.internal.function;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;

/**
 * STATECOUNT and STATEDURATION: for how many rows, or for how long, a condition has held; -1 where
 * it fails. A NULL gives NULL and does not end the streak.
 */
public final class StateStreak implements RunningFunction.Tracker {
  private final long ticksPerUnit;
  private long rows;
  private long since;

  private StateStreak(long ticksPerUnit) {
    this.ticksPerUnit = ticksPerUnit;
  }

  /** Returns the function of a condition. */
  public static RunningFunction count() {
    return new RunningFunction(Type.BIGINT, () -> new StateStreak(0));
  }

  /** Returns the function of a condition and a time, in whole units. */
  public static RunningFunction duration(long ticksPerUnit) {
    return new RunningFunction(Type.BIGINT, () -> new StateStreak(ticksPerUnit));
  }

  @Override
  public boolean advance(Batch arguments, int row, VectorBuilder output) {
    boolean timed = ticksPerUnit > 0;
    if (arguments.column(0).isNull(row) || (timed && arguments.column(1).isNull(row))) {
      return true;
    }
    if (VectorNumbers.longAt(arguments.column(0), row) == 0) {
      rows = 0;
      output.addLong(-1);
    } else if (timed) {
      long time = VectorNumbers.longAt(arguments.column(1), row);
      since = rows++ == 0 ? time : since;
      output.addLong(Math.abs(time - since) / ticksPerUnit);
    } else {
      output.addLong(++rows);
    }
    return true;
  }
}
