package dev.lockstep.rel;

import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidatorUtil;

/**
 * Repeats each row once for every offset, in any order, and adds two columns: the offset, and the
 * row's time moved by it. It is the driver of a HORIZON JOIN.
 */
public class LogicalTimeOffsets extends SingleRel {
  private final int timeColumn;
  private final List<Long> offsets;

  /** Takes offsets that do not descend, in the ticks of the time column. */
  public LogicalTimeOffsets(RelNode input, int timeColumn, List<Long> offsets) {
    super(input.getCluster(), input.getCluster().traitSetOf(Convention.NONE), input);
    this.timeColumn = timeColumn;
    this.offsets = List.copyOf(offsets);
  }

  public int timeColumn() {
    return timeColumn;
  }

  public List<Long> offsets() {
    return offsets;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new LogicalTimeOffsets(sole(inputs), timeColumn, offsets);
  }

  @Override
  protected RelDataType deriveRowType() {
    RelDataTypeFactory types = getCluster().getTypeFactory();
    RelDataType time = input.getRowType().getFieldList().get(timeColumn).getType();
    RelDataType added =
        types.builder().add("offset", SqlTypeName.BIGINT).add("timestamp", time).build();
    return SqlValidatorUtil.createJoinType(types, input.getRowType(), added, null, List.of());
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("time", timeColumn).item("offsets", offsets);
  }
}
