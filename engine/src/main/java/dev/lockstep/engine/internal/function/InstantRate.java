package dev.lockstep.engine.internal.function;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.StateAccumulator;
import dev.lockstep.engine.internal.time.Timestamps;

/**
 * IRATE: the growth per second between the two latest times, where a fall counts as a counter that
 * restarted from 0. The arguments are the value and the time, in any order of time.
 */
public final class InstantRate extends StateAccumulator<InstantRate.LastTwo> {
  private static final int BYTES = 56;

  private final long ticksPerSecond;

  /** The values at the two latest times; at one time, the value that came last. */
  protected static final class LastTwo {
    private int count;
    private long earlierTime;
    private double earlierValue;
    private long lastTime;
    private double lastValue;

    private void add(long time, double value) {
      if (count == 0 || time > lastTime) {
        earlierTime = lastTime;
        earlierValue = lastValue;
        lastTime = time;
        lastValue = value;
        count = Math.min(2, count + 1);
      } else if (time == lastTime) {
        lastValue = value;
      } else if (count == 1 || time >= earlierTime) {
        earlierTime = time;
        earlierValue = value;
        count = 2;
      }
    }
  }

  private InstantRate(Type time) {
    super(Type.DOUBLE);
    this.ticksPerSecond = Timestamps.ticksPerSecond(time.precision());
  }

  public static AggregateFunction of(Type time) {
    return new AggregateFunction(Type.DOUBLE, () -> new InstantRate(time), true);
  }

  @Override
  protected LastTwo newState() {
    return new LastTwo();
  }

  @Override
  protected void addRow(LastTwo state, Batch rows, int row) {
    if (!rows.column(0).isNull(row) && !rows.column(1).isNull(row)) {
      state.add(VectorNumbers.longAt(rows.column(1), row), VectorNumbers.at(rows.column(0), row));
    }
  }

  @Override
  protected void mergeState(LastTwo state, LastTwo later) {
    if (later.count > 1) {
      state.add(later.earlierTime, later.earlierValue);
    }
    if (later.count > 0) {
      state.add(later.lastTime, later.lastValue);
    }
  }

  @Override
  protected void result(LastTwo state, VectorBuilder output) {
    if (state.count == 0) {
      output.addNull();
    } else if (state.count == 1) {
      output.addDouble(0);
    } else {
      double growth =
          state.lastValue - (state.lastValue < state.earlierValue ? 0 : state.earlierValue);
      output.addDouble(
          growth * ticksPerSecond / VectorNumbers.distance(state.earlierTime, state.lastTime));
    }
  }

  @Override
  protected long bytesOf(LastTwo state) {
    return BYTES;
  }
}
