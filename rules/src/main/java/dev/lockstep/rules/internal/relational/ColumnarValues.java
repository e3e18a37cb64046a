package dev.lockstep.rules.internal.relational;

import com.google.common.collect.ImmutableList;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.relational.ValuesOperator;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.rel.internal.type.Literals;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.ColumnarCosts;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import java.time.ZoneId;
import java.util.List;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexLiteral;
import org.jspecify.annotations.Nullable;

/** VALUES, as one batch. */
final class ColumnarValues extends org.apache.calcite.rel.core.Values implements ColumnarRel {
  ColumnarValues(RelTraitSet traits, org.apache.calcite.rel.core.Values values) {
    super(values.getCluster(), values.getRowType(), values.getTuples(), traits);
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new ColumnarValues(traits, this);
  }

  @Override
  public @Nullable RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    return ColumnarCosts.relative(this, super.computeSelfCost(planner, metadata));
  }

  @Override
  public Operator implement(Implementor implementor) {
    ZoneId zone = implementor.zone();
    List<Type> types = Types.ofFields(getRowType());
    BatchBuilder rows = new BatchBuilder(types, tuples.size());
    for (ImmutableList<RexLiteral> tuple : tuples) {
      for (int column = 0; column < types.size(); column++) {
        RexLiteral literal = tuple.get(column);
        Object value = Literals.value(literal, zone);
        rows.column(column)
            .add(Values.cast(value, Types.of(literal.getType()), types.get(column), zone));
      }
      rows.endRow();
    }
    return new ValuesOperator(types, rows.build());
  }
}
