package dev.lockstep.rules.internal.base;

import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.type.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollationTraitDef;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalSort;

/**
 * Converts a draft under Volcano. It registers each way of getting an input into the convention and
 * into order, so that a plan can be found whichever of Calcite's own rules the host has chosen.
 */
final class VolcanoConversion {
  /** How many timestamp columns of an input are tried as its order. */
  private static final int MOST_TRIED_TIMES = 3;

  private VolcanoConversion() {}

  /** Returns the columnar forms of a node, which differ in the order that they give. */
  static List<RelNode> alternatives(RelNode node, ColumnarRel draft) {
    RelTraitSet columnar = ColumnarConvention.traits(draft);
    List<RelNode> inputs = new ArrayList<>();
    for (RelNode input : draft.getInputs()) {
      inputs.add(convert(input, draft.requiredCollation(inputs.size())));
    }
    RelNode plain = draft.copy(columnar, inputs);
    List<RelNode> results = new ArrayList<>(List.of(plain));
    for (RelCollation promised : Orders.claimedBy(node)) {
      if (!Orders.of(plain).contains(promised)) {
        results.add(ColumnarSort.create(columnar, plain, promised, null, null));
      }
    }
    if (!inputs.isEmpty() && inputs.get(0).getTraitSet().equals(columnar)) {
      RelNode unordered = inputs.get(0);
      for (int time : timeColumns(unordered)) {
        inputs.set(0, RelOptRule.convert(unordered, columnar.replace(Orders.by(time))));
        RelNode ordered = draft.copy(columnar, List.copyOf(inputs));
        if (!Orders.of(ordered).isEmpty()) {
          results.add(ordered);
        }
      }
    }
    return results;
  }

  private static List<Integer> timeColumns(RelNode node) {
    List<Type> types = Types.ofFields(node.getRowType());
    return IntStream.range(0, types.size())
        .filter(column -> types.get(column).kind() == Type.Kind.TIMESTAMP)
        .limit(MOST_TRIED_TIMES)
        .boxed()
        .toList();
  }

  /** An order that the input has is kept, since it may be an ORDER BY that settles ties. */
  private static RelNode convert(RelNode input, RelCollation required) {
    RelNode rows = input.getCluster().getPlanner().ensureRegistered(input, null);
    RelCollation own = Orders.claimedBy(rows).stream().findFirst().orElse(RelCollations.EMPTY);
    if (own.satisfies(required)) {
      return inOrder(rows, own);
    }
    return own.getKeys().isEmpty() && rows.getTraitSet().isEnabled(RelCollationTraitDef.INSTANCE)
        ? inOrder(rows, required)
        : ColumnarSort.create(
            ColumnarConvention.traits(rows), inOrder(rows, own), required, null, null);
  }

  private static RelNode inOrder(RelNode rows, RelCollation order) {
    RelOptPlanner planner = rows.getCluster().getPlanner();
    RelTraitSet columnar = ColumnarConvention.traits(rows);
    RelTraitSet enumerable = columnar.replace(EnumerableConvention.INSTANCE);
    RelNode unordered = RelOptRule.convert(rows, columnar);
    planner.ensureRegistered(
        new EnumerableToColumnarConverter(RelOptRule.convert(rows, enumerable)), rows);
    if (order.getKeys().isEmpty()) {
      return unordered;
    }
    planner.ensureRegistered(ColumnarSort.create(columnar, unordered, order, null, null), rows);
    if (Orders.isPortable(rows, order)) {
      // Another adapter's rules can take this sort.
      RelNode logical = RelOptRule.convert(rows, rows.getTraitSet().replace(RelCollations.EMPTY));
      planner.ensureRegistered(LogicalSort.create(logical, order, null, null), rows);
      planner.ensureRegistered(
          new EnumerableToColumnarConverter(RelOptRule.convert(rows, enumerable.replace(order))),
          rows);
    }
    return RelOptRule.convert(rows, columnar.replace(order));
  }
}
