package dev.lockstep.rules.internal.window;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.window.WindowOperator;
import dev.lockstep.rel.LogicalDefaultRow;
import dev.lockstep.rel.LogicalFill;
import dev.lockstep.rel.LogicalLimitFromEnd;
import dev.lockstep.rel.LogicalRowPattern;
import dev.lockstep.rel.LogicalTimeOffsets;
import dev.lockstep.rel.LogicalTimeWindow;
import dev.lockstep.rel.SeriesRel;
import dev.lockstep.rel.WindowClause;
import dev.lockstep.rules.internal.aggregate.Aggregations;
import dev.lockstep.rules.internal.base.ColumnarCosts;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import dev.lockstep.rules.internal.base.PlanTerms;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexShuttle;

/** Runs a {@link SeriesRel}, and says which order it needs and which it gives. */
public final class ColumnarSeries extends SingleRel implements ColumnarRel {
  private final SeriesRel logical;

  ColumnarSeries(RelTraitSet traits, SeriesRel logical) {
    super(logical.getCluster(), traits, logical.getInput());
    this.logical = logical;
  }

  public SeriesRel logical() {
    return logical.copy(logical.getTraitSet(), getInputs());
  }

  @Override
  public Operator implement(Implementor implementor) {
    return new SeriesOperators(implementor, input).of(logical);
  }

  @Override
  public RelCollation requiredCollation(int inputIndex) {
    return Orders.by(logical.timeColumn());
  }

  private boolean ascends(int column) {
    if (logical instanceof LogicalRowPattern) {
      return false;
    }
    if (logical instanceof LogicalTimeOffsets) {
      return column == getRowType().getFieldCount() - 1;
    }
    if (logical instanceof LogicalTimeWindow window) {
      return isStartOrEnd(column, window.keys().size())
          && (window.keys().isEmpty() || movesInStep(window));
    }
    if (logical instanceof LogicalFill fill) {
      return isStartOrEnd(column, fill.keyCount())
          && (fill.keyCount() == 0 || fill.options().contains(LogicalFill.Option.IN_TIME_ORDER));
    }
    return column < input.getRowType().getFieldCount() && Orders.ascends(input, column);
  }

  @Override
  public boolean isNeverNull(int column) {
    if (logical instanceof LogicalTimeWindow
        || logical instanceof LogicalFill
        || logical instanceof LogicalRowPattern) {
      return !getRowType().getFieldList().get(column).getType().isNullable();
    }
    return !(logical instanceof LogicalDefaultRow)
        && column < input.getRowType().getFieldCount()
        && Nodes.isNeverNull(input, column);
  }

  private static boolean isStartOrEnd(int column, int keyCount) {
    return column == keyCount || column == keyCount + 1;
  }

  private boolean movesInStep(LogicalTimeWindow window) {
    return window.clause() instanceof WindowClause.Interval interval
        && !interval.overlaps()
        && !WindowOperator.looksPastEdges(
            window.calls().stream()
                .map(call -> Aggregations.of(call, input))
                .filter(Objects::nonNull)
                .toList(),
            window.timeColumn());
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return Orders.derived(
        traits,
        own -> new ColumnarSeries(own, logical.copy(logical.getTraitSet(), inputs)),
        ColumnarSeries::collations);
  }

  private List<RelCollation> collations() {
    return logical instanceof LogicalLimitFromEnd
        ? Orders.of(input)
        : Orders.columnByColumn(this, column -> Orders.ascendingIf(ascends(column)));
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    SeriesRel current = logical();
    RelNode visited = current.accept(shuttle);
    return visited == current ? this : new ColumnarSeries(traitSet, (SeriesRel) visited);
  }

  @Override
  protected RelDataType deriveRowType() {
    return logical.getRowType();
  }

  @Override
  public String getRelTypeName() {
    return logical.getRelTypeName().replace("Logical", "Columnar");
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return logical().explainTerms(writer);
  }

  @Override
  public void describe(RelWriter writer) {
    PlanTerms own = new PlanTerms();
    logical.explain(own);
    own.terms()
        .computeIfPresent(
            "time", (name, column) -> input.getRowType().getFieldNames().get(logical.timeColumn()));
    own.terms().forEach(writer::item);
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    return ColumnarCosts.ofRows(planner, ColumnarCosts.cells(input, metadata));
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    return logical().estimateRowCount(metadata);
  }
}
