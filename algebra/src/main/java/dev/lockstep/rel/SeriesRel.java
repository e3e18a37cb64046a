package dev.lockstep.rel;

import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** A logical node that works on each partition of one input. It is only a description. */
public abstract class SeriesRel extends SingleRel {
  SeriesRel(RelNode input) {
    super(input.getCluster(), input.getCluster().traitSetOf(Convention.NONE), input);
  }

  /** Returns the column by which the input must ascend, or -1. */
  public int order() {
    return -1;
  }

  /** Returns the same node over another input with the same columns. */
  public abstract SeriesRel withInput(RelNode newInput);

  /** Adds what the node does, but not its input, to a plan's text. */
  public abstract RelWriter describe(RelWriter writer);

  @Override
  public final RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return withInput(sole(inputs));
  }

  @Override
  public final RelWriter explainTerms(RelWriter writer) {
    return describe(super.explainTerms(writer));
  }

  /** Returns the columns that each row for a window starts with: keys, start, end and length. */
  final RelDataTypeFactory.Builder windowColumns(List<Integer> keys, int time) {
    RelDataTypeFactory types = getCluster().getTypeFactory();
    List<RelDataTypeField> fields = input.getRowType().getFieldList();
    RelDataTypeFactory.Builder row = types.builder();
    keys.forEach(key -> row.add(fields.get(key)));
    RelDataType timeType = types.createTypeWithNullability(fields.get(time).getType(), false);
    return row.add("_wstart", timeType)
        .add("_wend", timeType)
        .add("_wduration", SqlTypeName.BIGINT);
  }

  static @Nullable RexNode accept(@Nullable RexNode expression, RexShuttle shuttle) {
    return expression == null ? null : expression.accept(shuttle);
  }
}
