package dev.lockstep.rules.internal.relational;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.relational.ProjectOperator;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;

/** A select list, over batches. */
public final class ColumnarProject extends Project implements ColumnarRel {
  public ColumnarProject(RelNode input, List<RexNode> expressions, RelDataType rowType) {
    super(
        input.getCluster(),
        Nodes.columnar(input),
        List.of(),
        input,
        expressions,
        rowType,
        Set.of());
  }

  @Override
  public Project copy(
      RelTraitSet traits, RelNode newInput, List<RexNode> expressions, RelDataType newRowType) {
    return new ColumnarProject(newInput, expressions, newRowType);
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
  public boolean isAscending(int column) {
    int source = Monotony.ascendsWith(exps.get(column));
    return source >= 0 && Nodes.isAscending(input, source);
  }
}
