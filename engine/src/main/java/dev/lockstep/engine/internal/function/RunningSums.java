package dev.lockstep.engine.internal.function;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;

/** The functions that add up the values so far. They leave out rows whose value is NULL. */
public final class RunningSums {
  private RunningSums() {}

  /** Returns CSUM: BIGINT if its argument is stored as a whole number, else DOUBLE. */
  public static RunningFunction cumulative(Type argument) {
    return argument.storage() == Type.Storage.LONG
        ? new RunningFunction(Type.BIGINT, WholeSum::new)
        : new RunningFunction(Type.DOUBLE, FloatingSum::new);
  }

  /** Returns MAVG, which gives no row until it has seen {@code count} values. */
  public static RunningFunction movingAverage(int count) {
    return new RunningFunction(
        Type.DOUBLE, () -> new MovingAverage(count), Double.BYTES * (count + 8L));
  }

  /** The state of CSUM over whole numbers. */
  private static final class WholeSum implements RunningFunction.Tracker {
    private long sum;

    @Override
    public boolean advance(Batch arguments, int row, VectorBuilder output) {
      if (arguments.column(0).isNull(row)) {
        return false;
      }
      long value = VectorNumbers.longAt(arguments.column(0), row);
      if (LongMath.saturatedAdd(sum, value) != sum + value) {
        throw new LockstepException(
            Code.INVALID_VALUE, "CSUM does not fit in BIGINT; cast its argument to DOUBLE");
      }
      sum += value;
      output.addLong(sum);
      return true;
    }
  }

  /** The state of CSUM over other numbers. */
  private static final class FloatingSum implements RunningFunction.Tracker {
    private double sum;

    @Override
    public boolean advance(Batch arguments, int row, VectorBuilder output) {
      if (arguments.column(0).isNull(row)) {
        return false;
      }
      sum += VectorNumbers.at(arguments.column(0), row);
      output.addDouble(sum);
      return true;
    }
  }

  /**
   * The state of MAVG. Nothing is subtracted, so a huge value leaves no trace once it has passed:
   * each time the ring is full, each entry becomes the sum of itself and those after it.
   */
  private static final class MovingAverage implements RunningFunction.Tracker {
    private final double[] ring;
    private int next;
    private boolean full;
    private double newerSum;

    MovingAverage(int count) {
      ring = new double[count];
    }

    @Override
    public boolean advance(Batch arguments, int row, VectorBuilder output) {
      if (arguments.column(0).isNull(row)) {
        return false;
      }
      double value = VectorNumbers.at(arguments.column(0), row);
      ring[next++] = value;
      newerSum += value;
      if (next == ring.length) {
        for (int i = ring.length - 2; i >= 0; i--) {
          ring[i] += ring[i + 1];
        }
        next = 0;
        newerSum = 0;
        full = true;
      }
      if (full) {
        output.addDouble((ring[next] + newerSum) / ring.length);
      }
      return full;
    }
  }
}
