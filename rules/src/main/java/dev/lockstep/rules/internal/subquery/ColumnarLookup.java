package dev.lockstep.rules.internal.subquery;

import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.relational.LookupOperator;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import dev.lockstep.rules.internal.base.Trimmed;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** An index under a correlated filter: returns at least the rows whose keys equal the values. */
final class ColumnarLookup extends SingleRel implements ColumnarRel {
  private final List<RexNode> keys;
  private final List<RexNode> values;

  /** Comparisons of one column, which is their first operand, with values. */
  private final List<RexNode> bounds;

  private ColumnarLookup(
      RelTraitSet traits,
      RelNode input,
      List<RexNode> keys,
      List<RexNode> values,
      List<RexNode> bounds) {
    super(input.getCluster(), traits, input);
    this.keys = keys;
    this.values = values;
    this.bounds = bounds;
  }

  /** Puts a lookup under a filter that equates some of its rows' values with an outer row's. */
  static @Nullable RelNode insert(LogicalFilter filter) {
    if (!Variables.occurIn(filter.getCondition()) || Variables.affect(filter.getInput())) {
      return null;
    }
    List<RexNode> fixed = new ArrayList<>();
    List<RexNode> varying = new ArrayList<>();
    List<RexNode> keys = new ArrayList<>();
    List<RexNode> values = new ArrayList<>();
    for (RexNode part : RelOptUtil.conjunctions(filter.getCondition())) {
      boolean deterministic = RexUtil.isDeterministic(part);
      (deterministic && !Variables.occurIn(part) ? fixed : varying).add(part);
      if (deterministic && (part.isA(SqlKind.EQUALS) || part.isA(SqlKind.IS_NOT_DISTINCT_FROM))) {
        List<RexNode> sides = ((RexCall) part).getOperands();
        for (int side = 0; side < 2; side++) {
          if (isLookup(sides.get(side), sides.get(1 - side))) {
            keys.add(sides.get(side));
            values.add(sides.get(1 - side));
          }
        }
      }
    }
    return keys.isEmpty()
        ? null
        : Nodes.filter(
            new ColumnarLookup(
                Nodes.draft(filter),
                Nodes.filter(filter.getInput(), fixed),
                keys,
                values,
                bounds(varying, filter.getCluster().getRexBuilder())),
            varying);
  }

  private static List<RexNode> bounds(List<RexNode> conditions, RexBuilder builder) {
    List<RexNode> bounds = new ArrayList<>();
    for (RexNode part : conditions) {
      if (part.isA(SqlKind.ORDER_COMPARISON)
          && RexUtil.isDeterministic(part)
          && part instanceof RexCall written) {
        RexCall call =
            written.getOperands().get(0) instanceof RexInputRef
                ? written
                : (RexCall) Objects.requireNonNull(RexUtil.invert(builder, written));
        RexNode column = call.getOperands().get(0);
        if (column instanceof RexInputRef
            && isLookup(column, call.getOperands().get(1))
            && (bounds.isEmpty() || operand(bounds.get(0), 0).equals(column))) {
          bounds.add(call);
        }
      }
    }
    return bounds;
  }

  private static RexNode operand(RexNode call, int index) {
    return ((RexCall) call).getOperands().get(index);
  }

  private LookupOperator.@Nullable Range range(Implementor implementor) {
    Expression low = null;
    Expression high = null;
    for (RexNode bound : bounds) {
      Expression value = implementor.expression(operand(bound, 1));
      boolean below = bound.isA(SqlKind.GREATER_THAN) || bound.isA(SqlKind.GREATER_THAN_OR_EQUAL);
      low = below ? value : low;
      high = below ? high : value;
    }
    return bounds.isEmpty()
        ? null
        : new LookupOperator.Range(((RexInputRef) operand(bounds.get(0), 0)).getIndex(), low, high);
  }

  private static boolean isLookup(RexNode key, RexNode value) {
    return !Variables.occurIn(key)
        && RexUtil.containsInputRef(key)
        && Variables.occurIn(value)
        && !RexUtil.containsInputRef(value)
        && Types.of(key.getType()).equals(Types.of(value.getType()));
  }

  Trimmed trim(ImmutableBitSet needed, ColumnTrimmer inputs) {
    Trimmed rows =
        inputs.trimExactly(
            input,
            needed
                .union(RelOptUtil.InputFinder.bits(keys, null))
                .union(RelOptUtil.InputFinder.bits(bounds, null)));
    return new Trimmed(
        new ColumnarLookup(
            traitSet,
            rows.node(),
            keys.stream().map(rows::rewrite).toList(),
            values,
            bounds.stream().map(rows::rewrite).toList()),
        rows.kept());
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return Orders.derived(
        traits,
        own -> new ColumnarLookup(own, inputs.get(0), keys, values, bounds),
        ColumnarLookup::collations);
  }

  private List<RelCollation> collations() {
    return Orders.columnByColumn(this, column -> Orders.ascendingIf(Orders.ascends(input, column)));
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    List<RexNode> newKeys = shuttle.apply(keys);
    List<RexNode> newValues = shuttle.apply(values);
    List<RexNode> newBounds = shuttle.apply(bounds);
    return newKeys.equals(keys) && newValues.equals(values) && newBounds.equals(bounds)
        ? this
        : new ColumnarLookup(traitSet, input, newKeys, newValues, newBounds);
  }

  @Override
  public Operator implement(Implementor implementor) {
    return new LookupOperator(
        implementor.input(input),
        keys.stream().map(implementor::expression).toList(),
        values.stream().map(implementor::expression).toList(),
        range(implementor));
  }

  @Override
  public boolean isNeverNull(int column) {
    return Nodes.isNeverNull(input, column);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    return super.explainTerms(writer)
        .item("keys", keys)
        .item("values", values)
        .itemIf("bounds", bounds, !bounds.isEmpty());
  }
}
