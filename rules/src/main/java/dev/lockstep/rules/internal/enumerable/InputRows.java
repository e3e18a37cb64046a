package dev.lockstep.rules.internal.enumerable;

import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.tree.Blocks;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.util.BuiltInMethod;

/** Stands for a columnar input in an Enumerable plan, which finds its rows in the data context. */
public final class InputRows extends AbstractRelNode implements EnumerableRel {
  private final int index;

  public InputRows(RelOptCluster cluster, RelDataType rowType, int index) {
    super(cluster, cluster.traitSetOf(EnumerableConvention.INSTANCE));
    this.rowType = rowType;
    this.index = index;
  }

  /** Returns the name of an input's rows: arrays of values or, with one column, the values. */
  public static String variable(int index) {
    return "lockstepInput" + index;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new InputRows(getCluster(), getRowType(), index);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return writer.item("index", index);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer preference) {
    Expression rows =
        Expressions.call(
            DataContext.ROOT,
            BuiltInMethod.DATA_CONTEXT_GET.method,
            Expressions.constant(variable(index)));
    return implementor.result(
        PhysTypeImpl.of(implementor.getTypeFactory(), getRowType(), JavaRowFormat.ARRAY),
        Blocks.toFunctionBlock(Expressions.convert_(rows, Enumerable.class)));
  }
}
