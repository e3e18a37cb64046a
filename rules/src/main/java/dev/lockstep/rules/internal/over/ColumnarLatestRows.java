package dev.lockstep.rules.internal.over;

import com.google.common.collect.Iterables;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.over.LatestRowsOperator;
import dev.lockstep.engine.internal.sort.SortKey;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.ColumnarSort;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;

/** Drops most of the rows that a filter on their number within their key is going to drop. */
final class ColumnarLatestRows extends SingleRel implements ColumnarRel {
  private final List<Integer> keys;
  private final List<RelFieldCollation> order;
  private final int count;

  /** It may have to read a table, so it is asked only if the answer is of use. */
  private final LongSupplier mostKeys;

  /** Creates a node whose order has at most one key. */
  ColumnarLatestRows(
      RelTraitSet traits,
      RelNode input,
      List<Integer> keys,
      List<RelFieldCollation> order,
      int count,
      LongSupplier mostKeys) {
    super(input.getCluster(), traits, input);
    this.keys = keys;
    this.order = order;
    this.count = count;
    this.mostKeys = mostKeys;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return Orders.derived(
        traits,
        own -> new ColumnarLatestRows(own, inputs.get(0), keys, order, count, mostKeys),
        node -> Orders.of(node.input));
  }

  @Override
  public Operator implement(Implementor implementor) {
    Operator rows = implementor.input(input);
    SortKey key = Iterables.getFirst(ColumnarSort.keys(order), null);
    long most =
        LatestRowsOperator.followsTime(rows, key)
            ? mostKeys.getAsLong()
            : LatestRowsOperator.ANY_KEYS;
    return new LatestRowsOperator(rows, keys, key, count, most);
  }

  @Override
  public boolean isNeverNull(int column) {
    return Nodes.isNeverNull(input, column);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    List<String> names = keys.stream().map(getRowType().getFieldNames()::get).toList();
    return super.explainTerms(writer)
        .itemIf("keys", String.join(", ", names), !keys.isEmpty())
        .itemIf("order", ColumnarSort.keysAsSql(order, getRowType()), !order.isEmpty())
        .item("rows", count);
  }
}
