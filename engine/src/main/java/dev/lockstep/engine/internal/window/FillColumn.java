package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.Constant;
import dev.lockstep.engine.internal.expression.LinearInterpolation;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.engine.internal.time.Values;
import java.time.ZoneId;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Computes the values of one column at points, from the rows on either side of each. */
final class FillColumn {
  private static final int NONE = -1;

  private final Type type;
  private final Fill.Method method;
  private final @Nullable Object constant;
  private final @Nullable Span reach;
  private final int digits;
  private final ZoneId gridZone;
  private final Vector values;
  private final long[] times;

  /** The first row of each partition, and the end, if lines are extended; else null. */
  private final int @Nullable [] starts;

  /** For each row, the nearest one that is no gap; null if none is a gap. */
  private int @Nullable [] atOrBefore;

  private int @Nullable [] atOrAfter;

  FillColumn(FillOperator operator, int index, Execution execution, FillInput.Sorted input) {
    Fill fill = operator.fills().get(index);
    this.type = operator.input().types().get(operator.keyCount() + 1 + index);
    this.reach = fill.reach();
    this.digits = operator.intervals().digits();
    this.gridZone = operator.intervals().zone();
    this.method = fill.method();
    Expression value = fill.value();
    this.constant =
        value == null
            ? null
            : Values.castLoosely(
                Constant.valueOf(value, execution), value.type(), type, operator.zone());
    this.values = input.rows().column(index + 1);
    this.times = input.times();
    this.starts =
        method == Fill.Method.LINEAR
                && operator.options().contains(FillOperator.Option.EXTRAPOLATES)
            ? input.starts()
            : null;
    boolean nullIsAGap =
        method == Fill.Method.PREV_NOT_NULL
            || operator.options().contains(FillOperator.Option.NULL_IS_A_GAP);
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
        int later = skipGaps(laterRows[i], atOrAfter);
        fill(
            points[i],
            earlier != NONE && reaches(times[earlier], points[i]) ? earlier : NONE,
            later != NONE && reaches(points[i], times[later]) ? later : NONE,
            output);
      }
    }
    return output.build();
  }

  private static int skipGaps(int row, int @Nullable [] nearest) {
    return nearest == null || row == NONE ? row : nearest[row];
  }

  private void fill(long point, int earlier, int later, VectorBuilder output) {
    if (starts != null && (earlier == NONE) != (later == NONE)) {
      int second = earlier == NONE ? later + 1 : earlier;
      if (Arrays.binarySearch(starts, second) < 0) {
        fill(point, second - 1, second, output);
        return;
      }
    }
    if (!method.canFill(earlier != NONE, later != NONE)) {
      output.add(constant);
      return;
    }
    switch (method) {
      case NULL, VALUE -> output.add(constant);
      case PREV, PREV_NOT_NULL -> output.addFrom(values, earlier);
      case NEXT -> output.addFrom(values, later);
      case NEAR -> {
        boolean back =
            later == NONE || (earlier != NONE && point - times[earlier] <= times[later] - point);
        output.addFrom(values, back ? earlier : later);
      }
      case LINEAR ->
          LinearInterpolation.add(
              type,
              values,
              earlier,
              values,
              later,
              point - times[earlier],
              times[later] - times[earlier],
              output);
    }
  }

  private boolean reaches(long from, long to) {
    return reach == null || reach.addTo(from, digits, gridZone) >= to;
  }
}
