package dev.lockstep.dialect.internal.join;

import static dev.lockstep.dialect.internal.Dialect.Switch.NO_NULL_FOR_SMALL_TYPES;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.join.JoinForm.Kind;
import dev.lockstep.rel.LogicalTimeOffsets;
import dev.lockstep.rel.internal.Plans;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;

/** Replaces the pending joins in a converted plan with our logical nodes. */
public final class JoinLowering {
  private final Language language;

  public JoinLowering(Language language) {
    this.language = language;
  }

  /** Returns a plan with the same row type and no pending join. */
  public RelNode lower(RelNode node) {
    if (node instanceof Aggregate aggregate) {
      RelNode perWindow = RangeAggregates.lower(aggregate, this);
      if (perWindow != null) {
        return perWindow;
      }
    }
    if (node instanceof Project project
        && project.getProjects().stream().anyMatch(JoinLowering::isDriverRow)) {
      RelNode input = numbered(project.getInput());
      RexNode number = RexInputRef.of(input.getRowType().getFieldCount() - 1, input.getRowType());
      List<RexNode> expressions = new ArrayList<>(project.getProjects());
      expressions.replaceAll(expression -> isDriverRow(expression) ? number : expression);
      return Plans.mapChildren(
          project.copy(project.getTraitSet(), input, expressions, project.getRowType()),
          child -> child == input ? child : lower(child));
    }
    RelNode copy = Plans.mapChildren(node, this::lower);
    if (copy instanceof PendingJoin join && join.form().kind() == Kind.OFFSETS) {
      return offsets(join);
    }
    RelNode lowered =
        copy instanceof PendingJoin join ? build(join, false) : PositionalJoin.lower(copy);
    return copy instanceof Join join && language.has(NO_NULL_FOR_SMALL_TYPES)
        ? padWithZeros(lowered, join)
        : lowered;
  }

  static boolean isDriverRow(RexNode expression) {
    return expression instanceof RexCall call
        && call.getOperator() == WindowJoinGrouping.DRIVER_ROW;
  }

  /** Lowers a join whose inputs are lowered. */
  RelNode build(PendingJoin join, boolean numbered) {
    return new TimeJoinBuilder(join, language).build(numbered);
  }

  /**
   * Lowers a window join and the filters above it, with the driver row's number as a last column.
   */
  private RelNode numbered(RelNode node) {
    if (node instanceof Filter filter) {
      return Plans.mapChildren(
          filter, child -> child == filter.getInput() ? numbered(child) : lower(child));
    }
    return build((PendingJoin) Plans.mapChildren(node, this::lower), true);
  }

  private static RelNode offsets(PendingJoin join) {
    RexInputRef time = (RexInputRef) join.clause(JoinMarker.LEFT_TIME);
    long tick = WindowBounds.tick(time.getType());
    List<Long> ticks = join.form().offsets().stream().map(offset -> offset / tick).toList();
    RelNode repeated = LogicalTimeOffsets.create(join.getLeft(), time.getIndex(), ticks);
    return Plans.project(repeated, Plans.columns(repeated), join.getRowType());
  }

  /** Gives the types that have no NULL their zero where an outer join pads them. */
  private static RelNode padWithZeros(RelNode lowered, Join join) {
    RexBuilder rexBuilder = join.getCluster().getRexBuilder();
    int leftWidth = join.getLeft().getRowType().getFieldCount();
    List<RexNode> columns = Plans.columns(lowered);
    for (int i = 0; i < columns.size(); i++) {
      RelDataType type = columns.get(i).getType();
      SqlTypeName name = type.getSqlTypeName();
      boolean padded =
          i < leftWidth
              ? join.getJoinType().generatesNullsOnLeft()
              : join.getJoinType().generatesNullsOnRight();
      if (padded
          && (name == SqlTypeName.BOOLEAN
              || name == SqlTypeName.TINYINT
              || name == SqlTypeName.SMALLINT)) {
        List<RexNode> choices = List.of(columns.get(i), rexBuilder.makeZeroLiteral(type));
        columns.set(i, rexBuilder.makeCall(type, SqlStdOperatorTable.COALESCE, choices));
      }
    }
    return Plans.project(lowered, columns, lowered.getRowType());
  }

  /** Returns an expression with its columns moved to their places in another row. */
  static RexNode renumber(RexNode expression, IntUnaryOperator place, RelDataType row) {
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef column) {
            return RexInputRef.of(place.applyAsInt(column.getIndex()), row);
          }
        });
  }
}
