package dev.lockstep.rules.internal.join;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.join.WindowAggregateOperator;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import dev.lockstep.rules.internal.base.Trimmed;
import java.util.List;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.util.ImmutableBitSet;

/** A window join that returns some columns of each driver row, and aggregates of its window. */
final class ColumnarWindowJoin extends BiRel implements ColumnarRel {
  private final JoinShape shape;
  private final List<Integer> output;
  private final Calls calls;

  /**
   * The aggregates of each window.
   *
   * @param filter what a pair of rows must satisfy to count
   * @param arguments expressions over a pair, which the aggregations read
   * @param names how each aggregation is shown
   */
  record Calls(
      RexNode filter, List<RexNode> arguments, List<Aggregation> aggregations, List<String> names) {
    @Override
    public String toString() {
      return filter.isAlwaysTrue() ? names.toString() : names + " FILTER " + filter;
    }
  }

  ColumnarWindowJoin(
      RelTraitSet traits,
      RelNode driver,
      RelNode probe,
      JoinShape shape,
      List<Integer> output,
      Calls calls,
      RelDataType type) {
    super(driver.getCluster(), traits, driver, probe);
    this.shape = shape;
    this.output = output;
    this.calls = calls;
    this.rowType = type;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return Orders.derived(
        traits,
        own ->
            new ColumnarWindowJoin(
                own, inputs.get(0), inputs.get(1), shape, output, calls, getRowType()),
        ColumnarWindowJoin::collations);
  }

  private List<RelCollation> collations() {
    return Orders.columnByColumn(
        this, column -> column < output.size() ? Orders.nullsOf(left, output.get(column)) : null);
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    JoinShape newShape = shape.withConditions(shuttle.visitList(shape.conditions()));
    Calls newCalls =
        new Calls(
            shuttle.apply(calls.filter),
            shuttle.visitList(calls.arguments),
            calls.aggregations,
            calls.names);
    return newShape.equals(shape) && newCalls.equals(calls)
        ? this
        : new ColumnarWindowJoin(traitSet, left, right, newShape, output, newCalls, getRowType());
  }

  @Override
  public RelCollation requiredCollation(int input) {
    return Orders.by(shape.match().orderOf(input));
  }

  @Override
  public boolean isNeverNull(int column) {
    return column < output.size()
        ? Nodes.isNeverNull(left, output.get(column))
        : ColumnarRel.super.isNeverNull(column);
  }

  @Override
  public Operator implement(Implementor implementor) {
    ImmutableBitSet read = RelOptUtil.InputFinder.bits(calls.arguments, calls.filter);
    return new WindowAggregateOperator(
        shape.implement(implementor, left, right),
        output,
        read.asList(),
        calls.filter.isAlwaysTrue()
            ? null
            : implementor.expression(Trimmed.renumber(calls.filter, read)),
        calls.arguments.stream()
            .map(argument -> implementor.expression(Trimmed.renumber(argument, read)))
            .toList(),
        calls.aggregations);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return shape.explain(super.explainTerms(writer)).item("output", output).item("calls", calls);
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    return metadata.getRowCount(left);
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    return shape.cost(left, right, metadata);
  }

  @Override
  public void describe(RelWriter writer) {
    new JoinText(shape, left, right)
        .explain(writer)
        .itemIf("filter", calls.filter, !calls.filter.isAlwaysTrue())
        .item("aggregates", String.join(", ", calls.names));
  }
}
