package dev.lockstep.rules.internal.join;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.join.TimeOffsetsOperator;
import dev.lockstep.rel.LogicalTimeOffsets;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.type.RelDataType;

/** The physical form of {@link LogicalTimeOffsets}, whose rows ascend by the moved time. */
final class ColumnarTimeOffsets extends SingleRel implements ColumnarRel {
  private final int timeColumn;
  private final List<Long> offsets;

  ColumnarTimeOffsets(LogicalTimeOffsets logical) {
    this(logical.getInput(), logical.timeColumn(), logical.offsets(), logical.getRowType());
  }

  private ColumnarTimeOffsets(RelNode input, int timeColumn, List<Long> offsets, RelDataType type) {
    super(input.getCluster(), Nodes.columnar(input), input);
    this.timeColumn = timeColumn;
    this.offsets = offsets;
    this.rowType = type;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new ColumnarTimeOffsets(sole(inputs), timeColumn, offsets, getRowType());
  }

  @Override
  public int requiredOrder(int input) {
    return timeColumn;
  }

  @Override
  public boolean isAscending(int column) {
    return column == Pairs.width(this) - 1;
  }

  @Override
  public Operator implement(Implementor implementor) {
    return new TimeOffsetsOperator(implementor.input(getInput()), timeColumn, offsets);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer)
        .item("time", getRowType().getFieldNames().get(timeColumn))
        .item("offsets", offsets.size());
  }
}
