package dev.lockstep.rules.internal.relational;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.aggregate.AggregateOperator;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.aggregate.GroupBySpec;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.aggregate.Aggregations;
import dev.lockstep.rules.internal.base.ColumnarCosts;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import java.util.List;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** GROUP BY with one grouping set. */
final class ColumnarAggregate extends Aggregate implements ColumnarRel {
  ColumnarAggregate(
      RelTraitSet traits, RelNode input, ImmutableBitSet keys, List<AggregateCall> calls) {
    super(input.getCluster(), traits, List.of(), input, keys, null, calls);
  }

  @Override
  public Aggregate copy(
      RelTraitSet traits,
      RelNode newInput,
      ImmutableBitSet keys,
      @Nullable List<ImmutableBitSet> sets,
      List<AggregateCall> calls) {
    return Orders.derived(
        traits,
        own -> new ColumnarAggregate(own, newInput, keys, calls),
        ColumnarAggregate::collations);
  }

  private List<RelCollation> collations() {
    int ascending = ascendingKey();
    return Orders.columnByColumn(this, column -> Orders.ascendingIf(ascends(column, ascending)));
  }

  @Override
  public Operator implement(Implementor implementor) {
    List<Aggregation> aggregations =
        aggCalls.stream()
            .map(call -> Aggregations.inAnyOrder(call, input, orderColumn(), implementor.zone()))
            .toList();
    GroupBySpec grouping =
        new GroupBySpec(Types.ofFields(input.getRowType()), groupSet.asList(), aggregations);
    Operator rows = implementor.input(input);
    Operator stated = StatedAggregates.of(aggCalls, grouping, rows);
    return stated != null ? stated : new AggregateOperator(rows, grouping, ascendingKey());
  }

  private int ascendingKey() {
    for (int key : groupSet) {
      if (Orders.ascends(input, key)) {
        return key;
      }
    }
    return -1;
  }

  /** The first call that wants its rows by one ascending column gets them from the input. */
  @Override
  public RelCollation requiredCollation(int inputIndex) {
    return Orders.by(orderColumn());
  }

  private int orderColumn() {
    return aggCalls.stream()
        .filter(call -> Aggregations.of(call, input) != null)
        .mapToInt(Aggregations::ascendingColumn)
        .filter(column -> column >= 0)
        .findFirst()
        .orElse(-1);
  }

  @Override
  public boolean isNeverNull(int column) {
    return column < getGroupCount()
        ? Nodes.isNeverNull(input, groupSet.nth(column))
        : ColumnarRel.super.isNeverNull(column);
  }

  private boolean ascends(int column, int ascendingKey) {
    if (column < getGroupCount()) {
      return groupSet.nth(column) == ascendingKey;
    }
    // When the groups are consecutive runs of rows, one value from each is in their order.
    AggregateCall call = aggCalls.get(column - getGroupCount());
    return getGroupCount() == 1
        && ascendingKey >= 0
        && isNeverNull(0)
        && call.getAggregation().getKind() == SqlKind.ANY_VALUE
        && Orders.ascends(input, call.getArgList().get(0));
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).itemIf("streaming", true, ascendingKey() >= 0);
  }

  @Override
  public @Nullable RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    return ColumnarCosts.relative(this, super.computeSelfCost(planner, metadata));
  }
}
