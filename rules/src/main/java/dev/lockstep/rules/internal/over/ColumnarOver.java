package dev.lockstep.rules.internal.over;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.over.OverOperator;
import dev.lockstep.engine.internal.over.OverWindow;
import dev.lockstep.engine.internal.over.StreamingOverOperator;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.ColumnarSort;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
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
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexWindow;

/** Adds a column for each of some calls whose windows have the same partitioning and order. */
final class ColumnarOver extends SingleRel implements ColumnarRel {
  private final Layout layout;
  private final List<RexOver> calls;

  /** Whether the input is taken in the order that it has, rather than sorted by partition. */
  private final boolean streams;

  /** An {@link OverWindow} before its expressions and functions are built. */
  private record Layout(
      List<Integer> partition,
      List<Integer> carried,
      List<RexNode> view,
      List<RelFieldCollation> order,
      List<OverCalls.Factory> functions) {
    /** Returns the order by the columns of the input. */
    List<RelFieldCollation> inputOrder() {
      return order.stream()
          .map(
              key ->
                  key.withFieldIndex(
                      carried.get(((RexInputRef) view.get(key.getFieldIndex())).getIndex())))
          .toList();
    }
  }

  private ColumnarOver(
      RelTraitSet traits, RelNode input, Layout layout, List<RexOver> calls, boolean streams) {
    super(input.getCluster(), traits, input);
    this.layout = layout;
    this.calls = calls;
    this.streams = streams;
  }

  /** Returns the node, above a projection that appends what the calls need, and perhaps a sort. */
  static ColumnarOver create(RelNode input, List<RexOver> calls) {
    OverCalls needed = new OverCalls(input);
    RexWindow window = calls.get(0).getWindow();
    List<RelFieldCollation> order = new ArrayList<>();
    boolean streams = OverOrders.keepsOrder(input, calls);
    boolean ignoresOrder = streams && OverOrders.needsOnlyPositions(input, calls);
    for (RexFieldCollation key : ignoresOrder ? List.<RexFieldCollation>of() : window.orderKeys) {
      order.add(
          new RelFieldCollation(
              needed.column(key.getKey()), key.getDirection(), key.getNullDirection()));
    }
    List<OverCalls.Factory> functions = calls.stream().map(needed::translate).toList();
    List<RexNode> carried = new ArrayList<>();
    List<RexNode> view = needed.view(RelCollations.ordinals(order), carried);
    List<RexNode> columns = Plans.columns(input);
    Function<RexNode, Integer> append = value -> Nodes.placeIn(columns, value);
    Layout layout =
        new Layout(
            window.partitionKeys.stream().map(append).toList(),
            carried.stream().map(append).toList(),
            view,
            order,
            functions);
    RelNode rows = Nodes.project(input, columns);

    RelNode source = streams ? rows : sorted(rows, layout);
    return new ColumnarOver(Nodes.draft(source), source, layout, calls, streams);
  }

  private static RelNode sorted(RelNode rows, Layout layout) {
    List<RelFieldCollation> keys = new ArrayList<>();
    layout.partition.forEach(column -> keys.add(new RelFieldCollation(column)));
    keys.addAll(layout.inputOrder());
    List<Integer> seen = new ArrayList<>();
    keys.removeIf(key -> seen.contains(key.getFieldIndex()) || !seen.add(key.getFieldIndex()));
    return keys.isEmpty()
        ? rows
        : ColumnarSort.create(Nodes.draft(rows), rows, RelCollations.of(keys), null, null);
  }

  @Override
  public DeriveMode getDeriveMode() {
    return DeriveMode.PROHIBITED;
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return Orders.derived(
        traits,
        own -> new ColumnarOver(own, inputs.get(0), layout, calls, streams),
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
    RelNode view = Nodes.project(Nodes.select(input, layout.carried), layout.view);
    OverWindow window =
        new OverWindow(
            layout.partition,
            layout.carried,
            layout.view.stream().map(implementor::expression).toList(),
            ColumnarSort.keys(layout.order),
            layout.functions.stream()
                .map(function -> function.create(view, implementor.zone()))
                .toList());
    Operator rows = implementor.input(input);
    if (!streams) {
      return new OverOperator(rows, window);
    }
    boolean rereadable = implementor.reopensInputs() && OverOrders.isRereadable(input);
    return new StreamingOverOperator(
        rows, window, OverOrders.time(input, layout.inputOrder()), rereadable);
  }

  @Override
  public boolean isNeverNull(int column) {
    return column < input.getRowType().getFieldCount()
        ? Nodes.isNeverNull(input, column)
        : ColumnarRel.super.isNeverNull(column);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer).item("calls", calls).itemIf("streams", true, streams);
  }
}
