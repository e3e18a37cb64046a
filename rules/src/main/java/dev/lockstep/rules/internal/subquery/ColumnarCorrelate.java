package dev.lockstep.rules.internal.subquery;

import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.Maps;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.relational.CorrelateOperator;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import dev.lockstep.rules.internal.base.Trimmed;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.BiRel;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalCorrelate;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** An INNER or LEFT join whose right input runs for each left row, with parameters from it. */
final class ColumnarCorrelate extends BiRel implements ColumnarRel {
  private final JoinRelType joinType;

  /** For each parameter's index, the left column that gives its value. */
  private final Map<Integer, Integer> bindings;

  private ColumnarCorrelate(
      RelTraitSet traits,
      RelNode left,
      RelNode right,
      JoinRelType joinType,
      Map<Integer, Integer> bindings) {
    super(left.getCluster(), traits, left, right);
    this.joinType = joinType;
    this.bindings = ImmutableSortedMap.copyOf(bindings);
  }

  static @Nullable RelNode of(LogicalCorrelate correlate) {
    JoinRelType type = correlate.getJoinType();
    if (type != JoinRelType.INNER && type != JoinRelType.LEFT) {
      return null;
    }
    Map<Integer, Integer> bindings = new HashMap<>();
    RelNode right = Variables.bind(correlate.getRight(), correlate.getCorrelationId(), bindings);
    return new ColumnarCorrelate(
        Nodes.draft(correlate), correlate.getLeft(), right, type, bindings);
  }

  Set<Integer> parameters() {
    return bindings.keySet();
  }

  Trimmed trim(ImmutableBitSet needed, ColumnTrimmer inputs) {
    int width = left.getRowType().getFieldCount();
    ImmutableBitSet neededLeft = needed.intersect(ImmutableBitSet.range(width));
    Trimmed newLeft =
        inputs.trimExactly(left, neededLeft.union(ImmutableBitSet.of(bindings.values())));
    Trimmed newRight = inputs.trimExactly(right, needed.except(neededLeft).shift(-width));
    return new Trimmed(
        new ColumnarCorrelate(
            traitSet,
            newLeft.node(),
            newRight.node(),
            joinType,
            Maps.transformValues(bindings, newLeft::column)),
        needed.union(newLeft.kept()));
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return Orders.derived(
        traits,
        own -> new ColumnarCorrelate(own, inputs.get(0), inputs.get(1), joinType, bindings),
        ColumnarCorrelate::collations);
  }

  private List<RelCollation> collations() {
    return Orders.columnByColumn(this, column -> Orders.ascendingIf(Orders.ascends(left, column)));
  }

  @Override
  protected RelDataType deriveRowType() {
    return SqlValidatorUtil.deriveJoinRowType(
        left.getRowType(),
        right.getRowType(),
        joinType,
        getCluster().getTypeFactory(),
        null,
        List.of());
  }

  @Override
  public Operator implement(Implementor implementor) {
    return new CorrelateOperator(
        implementor.input(left), implementor.input(right), bindings, joinType == JoinRelType.LEFT);
  }

  @Override
  public boolean isNeverNull(int column) {
    return column < left.getRowType().getFieldCount() && Nodes.isNeverNull(left, column);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    super.explainTerms(writer).item("type", joinType.lowerName);
    bindings.forEach(
        (parameter, column) ->
            writer.item("?" + parameter, left.getRowType().getFieldNames().get(column)));
    return writer;
  }
}
