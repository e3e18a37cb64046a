package dev.lockstep.engine.internal.function;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.StateAccumulator;
import org.jspecify.annotations.Nullable;

/**
 * TWA: the area under the line through the points, divided by the time that it spans. The arguments
 * are the value and the time, which ascends. In an interval, the line runs on to the first and the
 * last tick if there is a point beyond.
 */
public final class TimeWeightedAverage extends StateAccumulator<TimeWeightedAverage.Line>
    implements BorderedAccumulator {
  private static final int BYTES = 120;

  private record Point(long time, double value) {
    double valueTowards(Point other, long at) {
      return value + (other.value - value) * ((double) (at - time) / (other.time - time));
    }
  }

  /** The ends of a line, the area under it, and the points next to it. */
  protected static final class Line {
    private boolean empty = true;
    private long firstTime;
    private double firstValue;
    private long lastTime;
    private double lastValue;
    private double area;
    private @Nullable Point before;
    private @Nullable Point after;

    private void extend(long time, double value) {
      if (empty) {
        empty = false;
        firstTime = time;
        firstValue = value;
      } else {
        area += (lastValue + value) / 2 * VectorNumbers.distance(lastTime, time);
      }
      lastTime = time;
      lastValue = value;
    }
  }

  private TimeWeightedAverage() {
    super(Type.DOUBLE);
  }

  public static AggregateFunction function() {
    return new AggregateFunction(Type.DOUBLE, TimeWeightedAverage::new, true);
  }

  @Override
  protected Line newState() {
    return new Line();
  }

  @Override
  protected void addRow(Line line, Batch rows, int row) {
    if (!rows.column(0).isNull(row) && !rows.column(1).isNull(row)) {
      line.extend(VectorNumbers.longAt(rows.column(1), row), VectorNumbers.at(rows.column(0), row));
    }
  }

  @Override
  protected void mergeState(Line line, Line later) {
    if (line.empty) {
      line.before = later.before;
    }
    line.after = later.after;
    if (!later.empty) {
      line.extend(later.firstTime, later.firstValue);
      line.area += later.area;
      line.lastTime = later.lastTime;
      line.lastValue = later.lastValue;
    }
  }

  @Override
  public void link(int earlier, int later) {
    Line left = stateOf(earlier);
    Line right = stateOf(later);
    left.after = right.empty ? null : new Point(right.firstTime, right.firstValue);
    right.before = left.empty ? left.before : new Point(left.lastTime, left.lastValue);
  }

  @Override
  public void frame(int group, long start, long end) {
    Line line = stateOf(group);
    if (line.empty) {
      return;
    }
    if (line.before != null) {
      double value = line.before.valueTowards(new Point(line.firstTime, line.firstValue), start);
      line.area += (value + line.firstValue) / 2 * (line.firstTime - start);
      line.firstTime = start;
      line.firstValue = value;
    }
    if (line.after != null) {
      Point last = new Point(line.lastTime, line.lastValue);
      line.extend(end - 1, last.valueTowards(line.after, end - 1));
    }
  }

  @Override
  protected void result(Line line, VectorBuilder output) {
    if (line.empty) {
      output.addNull();
    } else if (line.firstTime == line.lastTime) {
      output.addDouble(line.lastValue);
    } else {
      output.addDouble(line.area / VectorNumbers.distance(line.firstTime, line.lastTime));
    }
  }

  @Override
  protected long bytesOf(Line line) {
    return BYTES;
  }
}
