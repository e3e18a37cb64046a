package dev.lockstep.engine.internal.function;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;

/** Numbers the runs of rows whose values stay near the run's first. A NULL stays in its run. */
public final class VariationIndex implements RunningFunction.Tracker {
  private final double delta;
  private boolean hasBase;
  private double base;
  private long wholeBase;
  private long index;

  private VariationIndex(double delta) {
    this.delta = delta;
  }

  public static RunningFunction within(double delta) {
    return new RunningFunction(Type.BIGINT, () -> new VariationIndex(delta));
  }

  @Override
  public boolean advance(Batch arguments, int row, VectorBuilder output) {
    Vector values = arguments.column(0);
    if (!values.isNull(row)) {
      boolean isWhole = values instanceof LongVector;
      long whole = isWhole ? VectorNumbers.longAt(values, row) : 0;
      double value = VectorNumbers.at(values, row);
      double distance =
          Math.abs(isWhole ? (double) LongMath.saturatedSubtract(whole, wholeBase) : value - base);
      if (!hasBase || distance > delta) {
        index += hasBase ? 1 : 0;
        hasBase = true;
        base = value;
        wholeBase = whole;
      }
    }
    output.addLong(index);
    return true;
  }
}
