package dev.lockstep.rules.internal.subquery;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.sort.TieOrderOperator;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.ColumnarSort;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import dev.lockstep.rules.internal.base.Trimmed;
import java.util.List;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.util.ImmutableBitSet;

/** Puts rows of equal times in an order, so that a join picks those that ORDER BY would. */
final class ColumnarTieOrder extends SingleRel implements ColumnarRel {
  private final int time;
  private final List<RelFieldCollation> keys;
  private final boolean reversed;

  /** See {@link TieOrderOperator}. */
  ColumnarTieOrder(
      RelTraitSet traits, RelNode input, int time, List<RelFieldCollation> keys, boolean reversed) {
    super(input.getCluster(), traits, input);
    this.time = time;
    this.keys = keys;
    this.reversed = reversed;
  }

  Trimmed trim(ImmutableBitSet needed, ColumnTrimmer inputs) {
    Trimmed rows =
        inputs.trimExactly(
            input, needed.set(time).union(ImmutableBitSet.of(RelCollations.ordinals(keys))));
    List<RelFieldCollation> moved =
        keys.stream().map(key -> key.withFieldIndex(rows.column(key.getFieldIndex()))).toList();
    return new Trimmed(
        new ColumnarTieOrder(traitSet, rows.node(), rows.column(time), moved, reversed),
        rows.kept());
  }

  @Override
  public RelCollation requiredCollation(int ordinal) {
    return Orders.by(time);
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return Orders.derived(
        traits,
        own -> new ColumnarTieOrder(own, inputs.get(0), time, keys, reversed),
        node -> List.of(Orders.by(time)));
  }

  @Override
  public Operator implement(Implementor implementor) {
    return new TieOrderOperator(implementor.input(input), time, ColumnarSort.keys(keys), reversed);
  }

  @Override
  public boolean isNeverNull(int column) {
    return column == time || Nodes.isNeverNull(input, column);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer)
        .item("within", getRowType().getFieldNames().get(time))
        .itemIf("order", ColumnarSort.keysAsSql(keys, getRowType()), !keys.isEmpty())
        .itemIf("reversed", true, reversed);
  }
}
