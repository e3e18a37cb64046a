package dev.lockstep.engine.internal.window;

import com.google.common.math.LongMath;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.Constant;
import dev.lockstep.engine.internal.time.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** Computes the values of one column at points, from the rows on either side of each. */
final class FillColumn {
  private static final int NONE = -1;

  private final Type type;
  private final Fill.Method method;
  private final @Nullable Object constant;
  private final Vector values;
  private final long[] times;

  /** For each row, the nearest one that is no gap; null if none is a gap. */
  private int @Nullable [] atOrBefore;

  private int @Nullable [] atOrAfter;

  FillColumn(
      Type type,
      Fill fill,
      Execution execution,
      ZoneId zone,
      FillInput.Sorted input,
      int column,
      boolean nullIsAGap) {
    this.type = type;
    this.method = fill.method();
    Expression value = fill.value();
    this.constant =
        value == null
            ? null
            : Values.castLoosely(Constant.valueOf(value, execution), value.type(), type, zone);
    this.values = input.rows().column(column);
    this.times = input.times();
    if (nullIsAGap && values.nulls() != null) {
      findNeighbours(input.starts());
    }
  }

  private void findNeighbours(int[] starts) {
    int[] before = new int[values.size()];
    int[] after = new int[values.size()];
    for (int partition = 0; partition + 1 < starts.length; partition++) {
      int known = NONE;
      for (int row = starts[partition]; row < starts[partition + 1]; row++) {
        known = values.isNull(row) ? known : row;
        before[row] = known;
      }
      known = NONE;
      for (int row = starts[partition + 1] - 1; row >= starts[partition]; row--) {
        known = values.isNull(row) ? known : row;
        after[row] = known;
      }
    }
    atOrBefore = before;
    atOrAfter = after;
  }

  /**
   * Returns the values at points.
   *
   * @param earlierRows for each point, its partition's last row at or before it, or -1
   * @param laterRows for each point, its partition's first row after it, or -1
   */
  Vector at(long[] points, int[] earlierRows, int[] laterRows, int count) {
    VectorBuilder output = new VectorBuilder(type, count);
    for (int i = 0; i < count; i++) {
      int earlier = skipGaps(earlierRows[i], atOrBefore);
      if (earlier != NONE && times[earlier] == points[i]) {
        output.addFrom(values, earlier);
      } else {
        fill(points[i], earlier, skipGaps(laterRows[i], atOrAfter), output);
      }
    }
    return output.build();
  }

  private static int skipGaps(int row, int @Nullable [] nearest) {
    return nearest == null || row == NONE ? row : nearest[row];
  }

  private void fill(long point, int earlier, int later, VectorBuilder output) {
    if (!method.canFill(earlier != NONE, later != NONE)) {
      output.addNull();
      return;
    }
    switch (method) {
      case NULL, VALUE -> output.add(constant);
      case PREV -> output.addFrom(values, earlier);
      case NEXT -> output.addFrom(values, later);
      case NEAR -> {
        boolean back =
            later == NONE || (earlier != NONE && point - times[earlier] <= times[later] - point);
        output.addFrom(values, back ? earlier : later);
      }
      case LINEAR -> interpolate(point, earlier, later, output);
    }
  }

  /** Whole numbers are cut towards zero. What is no number has no values in between. */
  private void interpolate(long point, int earlier, int later, VectorBuilder output) {
    long passed = point - times[earlier];
    long distance = times[later] - times[earlier];
    if (values.isNull(earlier) || values.isNull(later)) {
      output.addNull();
    } else if (values instanceof DoubleVector doubles) {
      double from = doubles.values()[earlier];
      double value = from + (doubles.values()[later] - from) * ((double) passed / distance);
      output.addDouble(type.kind() == Type.Kind.REAL ? (float) value : value);
    } else if (values instanceof LongVector longs) {
      output.addLong(between(longs.values()[earlier], longs.values()[later], passed, distance));
    } else if (values.get(earlier) instanceof BigDecimal from
        && values.get(later) instanceof BigDecimal to) {
      output.add(between(from, to, passed, distance, type.scale(), RoundingMode.HALF_UP));
    } else {
      output.addNull();
    }
  }

  private static long between(long from, long to, long passed, long distance) {
    long left = LongMath.saturatedMultiply(from, distance - passed);
    long right = LongMath.saturatedMultiply(to, passed);
    if (Math.abs(left >> 2) < Long.MAX_VALUE >> 3 && Math.abs(right >> 2) < Long.MAX_VALUE >> 3) {
      return (left + right) / distance;
    }
    BigDecimal start = BigDecimal.valueOf(from);
    return between(start, BigDecimal.valueOf(to), passed, distance, 0, RoundingMode.DOWN)
        .longValue();
  }

  private static BigDecimal between(
      BigDecimal from, BigDecimal to, long passed, long distance, int scale, RoundingMode mode) {
    return from.multiply(BigDecimal.valueOf(distance - passed))
        .add(to.multiply(BigDecimal.valueOf(passed)))
        .divide(BigDecimal.valueOf(distance), scale, mode);
  }
}
