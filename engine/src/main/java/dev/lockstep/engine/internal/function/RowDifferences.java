package dev.lockstep.engine.internal.function;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;

/** The functions that compare each value with the last one before it that was not NULL. */
public final class RowDifferences {
  private RowDifferences() {}

  /**
   * Returns DIFF of its one argument: BIGINT if that is stored as a whole number, else DOUBLE. The
   * first row of a partition is left out.
   */
  public static RunningFunction difference(
      Type argument, boolean negativeIsNull, boolean dropsNull) {
    Type type = argument.storage() == Type.Storage.LONG ? Type.BIGINT : Type.DOUBLE;
    return new RunningFunction(type, () -> new Difference(negativeIsNull, dropsNull));
  }

  /** Returns DERIVATIVE of a value and a time. Rows that give no rate are left out. */
  public static RunningFunction derivative(double ticksPerUnit, boolean dropsNegative) {
    return new RunningFunction(Type.DOUBLE, () -> new Derivative(ticksPerUnit, dropsNegative));
  }

  /** The state of DIFF. */
  private static final class Difference implements RunningFunction.Tracker {
    private final boolean negativeIsNull;
    private final boolean dropsNull;
    private boolean started;
    private boolean hasBase;
    private long wholeBase;
    private double base;

    Difference(boolean negativeIsNull, boolean dropsNull) {
      this.negativeIsNull = negativeIsNull;
      this.dropsNull = dropsNull;
    }

    @Override
    public boolean advance(Batch arguments, int row, VectorBuilder output) {
      boolean first = !started;
      started = true;
      Vector values = arguments.column(0);
      boolean hasResult = false;
      if (!values.isNull(row)) {
        hasResult =
            values instanceof LongVector longs
                ? subtract(longs.values()[row], output)
                : subtract(VectorNumbers.at(values, row), output);
        hasBase = true;
      }
      return hasResult || !(first || dropsNull);
    }

    private boolean subtract(long value, VectorBuilder output) {
      long previous = wholeBase;
      wholeBase = value;
      if (!hasBase || (negativeIsNull && value < previous)) {
        return false;
      }
      if (LongMath.saturatedSubtract(value, previous) != value - previous) {
        throw new LockstepException(
            Code.INVALID_VALUE, "DIFF does not fit in BIGINT; cast its argument to DOUBLE");
      }
      output.addLong(value - previous);
      return true;
    }

    private boolean subtract(double value, VectorBuilder output) {
      double previous = base;
      base = value;
      if (!hasBase || (negativeIsNull && value < previous)) {
        return false;
      }
      output.addDouble(value - previous);
      return true;
    }
  }

  /** The state of DERIVATIVE. */
  private static final class Derivative implements RunningFunction.Tracker {
    private final double ticksPerUnit;
    private final boolean dropsNegative;
    private boolean hasBase;
    private long baseTime;
    private double base;

    Derivative(double ticksPerUnit, boolean dropsNegative) {
      this.ticksPerUnit = ticksPerUnit;
      this.dropsNegative = dropsNegative;
    }

    @Override
    public boolean advance(Batch arguments, int row, VectorBuilder output) {
      if (arguments.column(0).isNull(row) || arguments.column(1).isNull(row)) {
        return false;
      }
      double value = VectorNumbers.at(arguments.column(0), row);
      long time = VectorNumbers.longAt(arguments.column(1), row);
      double rate = (value - base) * ticksPerUnit / (time - baseTime);
      boolean hasRate = hasBase && time != baseTime && !(dropsNegative && rate < 0);
      if (hasRate) {
        output.addDouble(rate + 0.0);
      }
      hasBase = true;
      baseTime = time;
      base = value;
      return hasRate;
    }
  }
}
