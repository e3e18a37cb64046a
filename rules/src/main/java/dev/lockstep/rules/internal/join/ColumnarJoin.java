package dev.lockstep.rules.internal.join;

import static dev.lockstep.rules.internal.join.Pairs.width;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.join.JoinOperator;
import dev.lockstep.engine.internal.join.JoinType;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.jspecify.annotations.Nullable;

/**
 * A join that returns pairs of rows: a merge if it has a window, else a hash or nested-loop join.
 */
final class ColumnarJoin extends BiRel implements ColumnarRel {
  private final JoinShape shape;
  private final List<Integer> output;

  /**
   * Creates a join.
   *
   * @param output columns of the driver and then the probe; the next one is the driver row's number
   */
  private ColumnarJoin(
      RelTraitSet traits,
      List<RelNode> inputs,
      JoinShape shape,
      List<Integer> output,
      RelDataType type) {
    super(inputs.get(0).getCluster(), traits, inputs.get(0), inputs.get(1));
    this.shape = shape;
    this.output = output;
    this.rowType = type;
  }

  static ColumnarJoin draft(LogicalTimeJoin join) {
    return draft(join, ColumnTrimmer.allColumns(join).asList(), join.getRowType());
  }

  /** Returns the draft of a join that gathers only some of its columns. */
  static ColumnarJoin draft(LogicalTimeJoin join, List<Integer> columns, RelDataType type) {
    return new ColumnarJoin(Nodes.draft(join), join.getInputs(), JoinShape.of(join), columns, type);
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return Orders.derived(
        traits,
        own -> new ColumnarJoin(own, inputs, shape, output, getRowType()),
        ColumnarJoin::collations);
  }

  private List<RelCollation> collations() {
    return Orders.columnByColumn(this, this::nullsIfAscending);
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    List<RexNode> changed = shuttle.visitList(shape.conditions());
    return changed.equals(shape.conditions())
        ? this
        : new ColumnarJoin(
            traitSet, getInputs(), shape.withConditions(changed), output, getRowType());
  }

  @Override
  public RelCollation requiredCollation(int input) {
    return Orders.by(shape.match().orderOf(input));
  }

  private RelFieldCollation.@Nullable NullDirection nullsIfAscending(int column) {
    int source = output.get(column);
    if (shape.pick().kind() == Pick.Kind.SPLICE) {
      return null;
    }
    if (source < width(left)) {
      return shape.followsDriver()
          ? Orders.nullsOf(left, source)
          : Orders.ascendingIf(Orders.ascends(left, source));
    }
    TimeWindow window = shape.window();
    return Orders.ascendingIf(
        source == width(left) + width(right)
            || (window != null
                && source - width(left) == window.probe().column()
                && probeTimeAscends(window)));
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    return shape.over(left, right, false).estimateRowCount(metadata);
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    return shape.cost(left, right, metadata);
  }

  @Override
  public boolean isNeverNull(int column) {
    int source = output.get(column);
    TimeWindow window = shape.window();
    boolean isMatchedTime =
        window != null
            && shape.type() == JoinType.INNER
            && (source == window.driver().column()
                || source - width(left) == window.probe().column());
    boolean isDriverValue = source < width(left) && Nodes.isNeverNull(left, source);
    return ColumnarRel.super.isNeverNull(column)
        || (shape.followsDriver() && (isMatchedTime || isDriverValue));
  }

  private boolean probeTimeAscends(TimeWindow window) {
    Pick pick = shape.pick();
    if (!shape.followsDriver() || !window.lowAscends() || !window.highAscends()) {
      return false;
    }
    boolean exact =
        window.probe().grid() == null
            && window.low() != null
            && window.low().equals(window.high())
            && pick.kind() != Pick.Kind.PREVAILING;
    boolean sameChoiceForAll =
        shape.keys().isEmpty()
            && shape.conditions().isEmpty()
            && pick.limit() == 1
            && !pick.withTies();
    return exact || sameChoiceForAll || pick.kind() == Pick.Kind.INTERPOLATE;
  }

  @Override
  public Operator implement(Implementor implementor) {
    return new JoinOperator(shape.implement(implementor, left, right), output);
  }

  @Override
  public String getRelTypeName() {
    if (shape.window() != null) {
      return "ColumnarMergeJoin";
    }
    return shape.keys().isEmpty() ? "ColumnarNestedLoopJoin" : "ColumnarHashJoin";
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return shape.explain(super.explainTerms(writer)).item("output", output);
  }

  @Override
  public void describe(RelWriter writer) {
    writer.item("type", shape.type().name().toLowerCase(Locale.ROOT));
    new JoinText(shape, left, right)
        .explain(writer)
        .item("columns", String.join(", ", getRowType().getFieldNames()));
  }
}
