package dev.lockstep.rel;

import dev.lockstep.rel.internal.node.PlannerRules;
import java.util.List;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptPlanner;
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
import org.apache.calcite.sql2rel.RelStructuredTypeFlattener;
import org.jspecify.annotations.Nullable;

/** What Lockstep's logical nodes with one input have in common. Only they can extend it. */
public abstract class SeriesRel extends SingleRel
    implements RelStructuredTypeFlattener.SelfFlatteningRel {
  SeriesRel(RelNode input) {
    super(input.getCluster(), input.getCluster().traitSetOf(Convention.NONE), input);
  }

  /** Returns the input column in whose order the rows are taken, or -1 if they are as they come. */
  public int timeColumn() {
    return -1;
  }

  /** Returns the input column that an output column copies, or -1. */
  int inputColumn(int column) {
    return column < input.getRowType().getFieldCount() ? column : -1;
  }

  abstract SeriesRel withInput(RelNode newInput);

  /** Adds what the node does, but not its input, to a plan's text. */
  abstract RelWriter describe(RelWriter writer);

  @Override
  public final SeriesRel copy(RelTraitSet traits, List<RelNode> inputs) {
    return withInput(sole(inputs));
  }

  @Override
  public final RelWriter explainTerms(RelWriter writer) {
    return describe(super.explainTerms(writer));
  }

  @Override
  public RelNode onRegister(RelOptPlanner planner) {
    PlannerRules.beforeRegistering(planner);
    return super.onRegister(planner);
  }

  @Override
  public void flattenRel(RelStructuredTypeFlattener flattener) {
    flattener.rewriteGeneric(this);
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
