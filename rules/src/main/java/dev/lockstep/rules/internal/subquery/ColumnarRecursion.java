package dev.lockstep.rules.internal.subquery;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.relational.RecursionOperator;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.Spool;
import org.apache.calcite.rel.logical.LogicalRepeatUnion;
import org.apache.calcite.rel.type.RelDataType;

/** WITH RECURSIVE. Its left input is the seed and its right the step. */
final class ColumnarRecursion extends BiRel implements ColumnarRel {
  private final String name;
  private final boolean all;

  private ColumnarRecursion(
      RelTraitSet traits,
      RelNode seed,
      RelNode step,
      RelDataType tableType,
      String name,
      boolean all) {
    super(seed.getCluster(), traits, seed, step);
    this.rowType = tableType;
    this.name = name;
    this.all = all;
  }

  /** Both inputs are cast to the types in which the step expects to read their rows. */
  static RelNode of(LogicalRepeatUnion union) {
    RelOptTable table = Objects.requireNonNull(union.getTransientTable());
    RelDataType type = table.getRowType();
    RelNode recursion =
        new ColumnarRecursion(
            Nodes.draft(union),
            Nodes.cast(unspooled(union.getSeedRel()), type),
            Nodes.cast(unspooled(union.getIterativeRel()), type),
            type,
            ColumnarWorkTable.nameOf(table),
            union.all);
    return Nodes.castExactly(recursion, union.getRowType());
  }

  private static RelNode unspooled(RelNode node) {
    return node.stripped() instanceof Spool spool ? spool.getInput() : node;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new ColumnarRecursion(traits, inputs.get(0), inputs.get(1), getRowType(), name, all);
  }

  @Override
  public Operator implement(Implementor implementor) {
    return new RecursionOperator(implementor.input(left), implementor.input(right), name, all);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("name", name).item("all", all);
  }
}
