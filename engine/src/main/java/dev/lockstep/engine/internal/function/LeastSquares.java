package dev.lockstep.engine.internal.function;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.StateAccumulator;

/** LEASTSQUARES: the line that best fits the values, taken to lie at evenly spaced x, as text. */
public final class LeastSquares extends StateAccumulator<LeastSquares.Fit> {
  private static final int BYTES = 40;

  private final double start;
  private final double step;

  /** Moments about the mean, which unlike plain sums lose nothing to large values. */
  protected static final class Fit {
    private long count;
    private double mean;

    /** The sum of the products of each value's and its number's distances from their means. */
    private double comoment;

    private void append(long laterCount, double laterMean, double laterComoment) {
      double shift = laterMean - mean;
      comoment += laterComoment + shift * count * laterCount / 2;
      count += laterCount;
      mean += shift * laterCount / count;
    }
  }

  private LeastSquares(double start, double step) {
    super(Type.TEXT);
    this.start = start;
    this.step = step;
  }

  public static AggregateFunction of(double start, double step) {
    return new AggregateFunction(Type.TEXT, () -> new LeastSquares(start, step), true);
  }

  @Override
  protected Fit newState() {
    return new Fit();
  }

  @Override
  protected void addRow(Fit fit, Batch rows, int row) {
    if (!rows.column(0).isNull(row)) {
      fit.append(1, VectorNumbers.at(rows.column(0), row), 0);
    }
  }

  @Override
  protected void mergeState(Fit fit, Fit later) {
    if (later.count > 0) {
      fit.append(later.count, later.mean, later.comoment);
    }
  }

  @Override
  protected void result(Fit fit, VectorBuilder output) {
    if (fit.count == 0) {
      output.addNull();
      return;
    }
    double count = (double) fit.count;
    double slope =
        step == 0 ? Double.NaN : fit.comoment / (step * count * (count * count - 1) / 12);
    double intercept = fit.mean - slope * (start + step * (count - 1) / 2);
    output.addText(
        "{slop:%s, intercept:%s}"
            .formatted(
                VectorNumbers.withSixDecimals(slope), VectorNumbers.withSixDecimals(intercept)));
  }

  @Override
  protected long bytesOf(Fit fit) {
    return BYTES;
  }
}
