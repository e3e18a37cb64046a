package dev.lockstep.rules.internal.relational;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.relational.ProjectOperator;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rules.internal.base.ColumnarCosts;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** A select list, over batches. */
public final class ColumnarProject extends Project implements ColumnarRel {

  ColumnarProject(
      RelTraitSet traits, RelNode input, List<RexNode> expressions, RelDataType rowType) {
    super(input.getCluster(), traits, List.of(), input, expressions, rowType, Set.of());
  }

  /** Returns the leading keys of an input's collation that are passed on, at their new places. */
  private List<RelFieldCollation> keptKeys(RelCollation order) {
    List<Integer> passed = exps.stream().map(Monotony::passedColumn).toList();
    return order.getFieldCollations().stream()
        .takeWhile(key -> passed.contains(key.getFieldIndex()))
        .map(key -> key.withFieldIndex(passed.indexOf(key.getFieldIndex())))
        .toList();
  }

  /** Returns a node, in the convention, whose columns have the names of a row type. */
  public static RelNode rename(RelNode input, RelDataType rowType) {
    return input.getRowType().getFieldNames().equals(rowType.getFieldNames())
        ? input
        : Orders.enforce(
            new ColumnarProject(Nodes.draft(input), input, Plans.columns(input), rowType),
            List.of(input));
  }

  @Override
  public Project copy(
      RelTraitSet traits, RelNode newInput, List<RexNode> expressions, RelDataType newRowType) {
    return Orders.derived(
        traits,
        own -> new ColumnarProject(own, newInput, expressions, newRowType),
        ColumnarProject::collations);
  }

  private List<RelCollation> collations() {
    List<RelCollation> orders = new ArrayList<>();
    for (RelCollation order : Orders.of(input)) {
      List<RelFieldCollation> kept = keptKeys(order);
      if (!kept.isEmpty()) {
        orders.add(RelCollations.of(kept));
      }
    }
    if (!Orders.of(input).isEmpty()) {
      orders.addAll(
          0,
          Orders.columnByColumn(
              this, column -> Orders.nullsOf(input, Monotony.ascendsWith(exps.get(column)))));
    }
    return orders;
  }

  @Override
  public Operator implement(Implementor implementor) {
    return new ProjectOperator(
        implementor.input(input),
        exps.stream().map(implementor::expression).toList(),
        exps.stream().map(Monotony::passedColumn).toList());
  }

  @Override
  public boolean isNeverNull(int column) {
    int source = Monotony.ascendsWith(exps.get(column));
    return ColumnarRel.super.isNeverNull(column)
        || (source >= 0 && Nodes.isNeverNull(input, source));
  }

  @Override
  public @Nullable RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    return ColumnarCosts.relative(this, super.computeSelfCost(planner, metadata));
  }
}
