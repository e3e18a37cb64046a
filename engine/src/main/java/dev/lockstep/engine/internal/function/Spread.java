package dev.lockstep.engine.internal.function;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.StateAccumulator;

/**
 * The distance from the least value to the greatest: SPREAD, and in a unit of time ELAPSED. The one
 * argument is a number or a time.
 */
public class Spread extends StateAccumulator<Spread.Extent> {
  private static final int BYTES = 64;

  private final boolean whole;
  private final double unit;

  /** Whole numbers are kept as they are, since a double cannot tell nanoseconds apart. */
  protected static final class Extent {
    private boolean empty = true;
    private long least = Long.MAX_VALUE;
    private long greatest = Long.MIN_VALUE;
    private double low = Double.POSITIVE_INFINITY;
    private double high = Double.NEGATIVE_INFINITY;
    private boolean hasEarlier;
    private boolean hasLater;
  }

  private Spread(Type argument, double unit) {
    super(Type.DOUBLE);
    this.whole = argument.storage() == Type.Storage.LONG;
    this.unit = unit;
  }

  public static AggregateFunction of(Type argument) {
    return new AggregateFunction(Type.DOUBLE, () -> new Spread(argument, 1), true);
  }

  /** Returns ELAPSED, which reaches the edge of an interval if there is a row beyond the edge. */
  public static AggregateFunction elapsed(Type time, double ticksPerUnit) {
    return new AggregateFunction(Type.DOUBLE, () -> new Elapsed(time, ticksPerUnit), true);
  }

  @Override
  protected Extent newState() {
    return new Extent();
  }

  @Override
  protected void addRow(Extent extent, Batch rows, int row) {
    Vector values = rows.column(0);
    if (values.isNull(row)) {
      return;
    }
    extent.empty = false;
    if (whole) {
      long value = VectorNumbers.longAt(values, row);
      extent.least = Math.min(extent.least, value);
      extent.greatest = Math.max(extent.greatest, value);
    } else {
      double value = VectorNumbers.at(values, row);
      extent.low = Math.min(extent.low, value);
      extent.high = Math.max(extent.high, value);
    }
  }

  @Override
  protected void mergeState(Extent extent, Extent later) {
    if (later.empty) {
      return;
    }
    extent.hasEarlier = extent.empty ? later.hasEarlier : extent.hasEarlier;
    extent.hasLater = later.hasLater;
    extent.empty = false;
    extent.least = Math.min(extent.least, later.least);
    extent.greatest = Math.max(extent.greatest, later.greatest);
    extent.low = Math.min(extent.low, later.low);
    extent.high = Math.max(extent.high, later.high);
  }

  @Override
  protected void result(Extent extent, VectorBuilder output) {
    if (extent.empty) {
      output.addNull();
    } else {
      output.addDouble(
          (whole ? VectorNumbers.distance(extent.least, extent.greatest) : extent.high - extent.low)
              / unit);
    }
  }

  @Override
  protected long bytesOf(Extent extent) {
    return BYTES;
  }

  /** The spread of the times themselves. */
  private static final class Elapsed extends Spread implements BorderedAccumulator {
    Elapsed(Type time, double ticksPerUnit) {
      super(time, ticksPerUnit);
    }

    @Override
    public void link(int earlier, int later) {
      Extent before = stateOf(earlier);
      Extent after = stateOf(later);
      before.hasLater = !after.empty;
      after.hasEarlier = before.hasEarlier || !before.empty;
    }

    @Override
    public void frame(int group, long start, long end) {
      Extent extent = stateOf(group);
      extent.least = extent.hasEarlier ? start : extent.least;
      extent.greatest = extent.hasLater ? end : extent.greatest;
    }
  }
}
