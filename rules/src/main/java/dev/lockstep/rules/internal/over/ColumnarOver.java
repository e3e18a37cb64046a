package dev.lockstep.rules.internal.over;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.over.OverFunction;
import dev.lockstep.engine.internal.over.OverOperator;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.ColumnarSort;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.DeriveMode;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexWindow;

/** Adds a column for each of some calls whose windows have the same partitioning and order. */
final class ColumnarOver extends SingleRel implements ColumnarRel {
  private final List<Integer> partition;
  private final List<RelFieldCollation> order;
  private final List<RexOver> calls;
  private final List<OverCalls.Factory> functions;

  private ColumnarOver(
      RelTraitSet traits,
      RelNode input,
      List<Integer> partition,
      List<RelFieldCollation> order,
      List<RexOver> calls,
      List<OverCalls.Factory> functions) {
    super(input.getCluster(), traits, input);
    this.partition = partition;
    this.order = order;
    this.calls = calls;
    this.functions = functions;
  }

  /** Returns the node, above a projection that appends what the calls need, and a sort. */
  static ColumnarOver create(RelNode input, List<RexOver> calls) {
    OverCalls columns = new OverCalls(input);
    RexWindow window = calls.get(0).getWindow();
    List<Integer> partition = window.partitionKeys.stream().map(columns::column).toList();
    List<RelFieldCollation> order = new ArrayList<>();
    for (RexFieldCollation key : window.orderKeys) {
      order.add(
          new RelFieldCollation(
              columns.column(key.getKey()), key.getDirection(), key.getNullDirection()));
    }
    List<OverCalls.Factory> functions = calls.stream().map(columns::translate).toList();
    List<RelFieldCollation> keys = new ArrayList<>();
    partition.forEach(column -> keys.add(new RelFieldCollation(column)));
    keys.addAll(order);
    List<Integer> seen = new ArrayList<>();
    keys.removeIf(key -> seen.contains(key.getFieldIndex()) || !seen.add(key.getFieldIndex()));
    RelNode rows = columns.project();
    RelNode sorted =
        keys.isEmpty()
            ? rows
            : ColumnarSort.create(Nodes.draft(rows), rows, RelCollations.of(keys), null, null);
    return new ColumnarOver(Nodes.draft(sorted), sorted, partition, order, calls, functions);
  }

  @Override
  public DeriveMode getDeriveMode() {
    return DeriveMode.PROHIBITED;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return Orders.derived(
        traits,
        own -> new ColumnarOver(own, inputs.get(0), partition, order, calls, functions),
        ColumnarOver::collations);
  }

  private List<RelCollation> collations() {
    return Orders.columnByColumn(this, column -> Orders.nullsOf(input, column));
  }

  @Override
  protected RelDataType deriveRowType() {
    RelDataTypeFactory.Builder row = getCluster().getTypeFactory().builder();
    row.addAll(input.getRowType().getFieldList());
    calls.forEach(call -> row.add(call.getOperator().getName(), call.getType()));
    return row.uniquify().build();
  }

  @Override
  public Operator implement(Implementor implementor) {
    List<OverFunction> built =
        functions.stream().map(function -> function.create(input, implementor.zone())).toList();
    return new OverOperator(implementor.input(input), partition, ColumnarSort.keys(order), built);
  }

  @Override
  public boolean isNeverNull(int column) {
    return column < input.getRowType().getFieldCount()
        ? Nodes.isNeverNull(input, column)
        : ColumnarRel.super.isNeverNull(column);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("calls", calls);
  }
}
