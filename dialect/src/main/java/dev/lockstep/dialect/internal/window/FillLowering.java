package dev.lockstep.dialect.internal.window;

import static java.util.Objects.requireNonNull;

import dev.lockstep.rel.LogicalFill;
import dev.lockstep.rel.LogicalTimeWindow;
import dev.lockstep.rel.WindowClause;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.function.NumberDefinitions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.jspecify.annotations.Nullable;

/**
 * Puts a {@link LogicalFill} under the select list and HAVING of a query with FILL. The parts that
 * are marked {@link FillMarker} are computed below it, and the rest above.
 */
final class FillLowering extends RexShuttle {
  private final Aggregate aggregate;
  private final MarkedAggregate windows;
  private final List<RexCall> parts = new ArrayList<>();
  private final RelNode fill;

  private final Map<RexCall, Integer> places = new HashMap<>();

  /**
   * Builds the fill for the expressions that are computed from an aggregate's columns.
   *
   * @param beforeFill a condition on those columns; a window that fails it is a gap
   */
  FillLowering(
      Aggregate aggregate,
      RexCall marker,
      List<RexNode> expressions,
      @Nullable RexNode beforeFill) {
    this.aggregate = aggregate;
    this.windows = MarkedAggregate.of(aggregate, marker);
    new RexShuttle() {
      @Override
      public RexNode visitCall(RexCall call) {
        if (!(call.getOperator() instanceof FillMarker)) {
          return super.visitCall(call);
        }
        if (places.putIfAbsent(call, parts.size()) == null) {
          parts.add(call);
        }
        return call;
      }
    }.apply(expressions);

    RelNode rows = Plans.project(windows.node(), windows.columns(), aggregate.getRowType());
    List<RexNode> inputs = new ArrayList<>();
    windows.keys().forEach(key -> inputs.add(RexInputRef.of(key, windows.node().getRowType())));
    inputs.add(RexInputRef.of(windows.start(), windows.node().getRowType()));
    List<LogicalFill.Column> columns = new ArrayList<>();
    for (RexCall part : parts) {
      inputs.add(overWindows(part, rows));
      columns.add(((FillMarker) part.getOperator()).column(part));
    }
    RelNode kept =
        beforeFill == null
            ? windows.node()
            : LogicalFilter.create(
                windows.node(),
                Plans.flat(aggregate.getCluster().getRexBuilder(), overWindows(beforeFill, rows)));
    this.fill = fill(Plans.project(kept, inputs), windows.keys().size(), marker, columns);
  }

  /** Returns the fill that a call of a {@link GroupingMarker} asks for. */
  static RelNode fill(
      RelNode input, int keyCount, RexCall marker, List<LogicalFill.Column> columns) {
    GroupingMarker shape = (GroupingMarker) marker.getOperator();
    return LogicalFill.create(
        input,
        keyCount,
        (WindowClause.Interval) shape.window(),
        new LogicalFill.Range(
            shape.operand(marker, GroupingMarker.Role.ORIGIN),
            shape.operand(marker, GroupingMarker.Role.FIRST),
            shape.operand(marker, GroupingMarker.Role.LAST)),
        columns,
        requireNonNull(shape.fill()));
  }

  /**
   * Returns an expression, with nothing filled, over the windows that lie under their projection.
   */
  private RexNode overWindows(RexNode expression, RelNode rows) {
    RexNode unmarked =
        expression.accept(
            new RexShuttle() {
              @Override
              public RexNode visitCall(RexCall call) {
                return call.getOperator() instanceof FillMarker
                    ? call.getOperands().get(0).accept(this)
                    : super.visitCall(call);
              }
            });
    return rows instanceof Project project && rows != windows.node()
        ? RelOptUtil.pushPastProject(unmarked, project)
        : unmarked;
  }

  RelNode fill() {
    return fill;
  }

  @Override
  public RexNode visitCall(RexCall call) {
    if (call.getOperator() == GapFill.ON_LINE) {
      return fill.getCluster()
          .getRexBuilder()
          .makeCall(call.getType(), NumberDefinitions.ON_LINE, apply(call.getOperands()));
    }
    return call.getOperator() instanceof FillMarker
        ? column(
            windows.keys().size()
                + LogicalTimeWindow.WINDOW_COLUMNS
                + requireNonNull(places.get(call)),
            call)
        : super.visitCall(call);
  }

  /** Outside the filled parts, a column is a key or describes the window. */
  @Override
  public RexNode visitInputRef(RexInputRef reference) {
    int index = reference.getIndex();
    if (index < aggregate.getGroupCount()) {
      return windows.columns().get(index) instanceof RexInputRef key
          ? column(windows.keys().indexOf(key.getIndex()), reference)
          : windows.columns().get(index);
    }
    AggregateCall call = aggregate.getAggCallList().get(index - aggregate.getGroupCount());
    int offset = MarkedAggregate.windowColumn(call);
    return column(
        offset >= 0 ? windows.keys().size() + offset : fill.getRowType().getFieldCount() - 1,
        reference);
  }

  private RexNode column(int index, RexNode replaced) {
    RexNode column = RexInputRef.of(index, fill.getRowType());
    return column.getType().equals(replaced.getType())
        ? column
        : fill.getCluster().getRexBuilder().makeAbstractCast(replaced.getType(), column, false);
  }
}
