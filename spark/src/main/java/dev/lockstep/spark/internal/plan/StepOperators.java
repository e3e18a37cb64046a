package dev.lockstep.spark.internal.plan;

import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import dev.lockstep.rules.internal.expression.ExpressionTranslator;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** Has the nodes of the local plan build their operators over inputs of our choosing. */
final class StepOperators {
  private StepOperators() {}

  /** Returns a node's operator over its inputs as Spark gives them. */
  static Operator of(RelNode node) {
    List<Operator> inlets = new ArrayList<>();
    for (RelNode input : node.getInputs()) {
      inlets.add(new StepInlet(inlets.size(), Types.ofFields(input.getRowType())));
    }
    return of(node, inlets);
  }

  /** Returns what builds the operator of a node with one input. */
  static UnaryOperator<Operator> over(RelNode node) {
    return input -> of(node, List.of(input));
  }

  static Operator of(RelNode node, List<Operator> inputs) {
    // A node may have the same input twice, and then asks for them in turn.
    List<@Nullable RelNode> unclaimed = new ArrayList<>(node.getInputs());
    return ((ColumnarRel) node)
        .implement(
            new Implementor() {
              @Override
              public Operator input(RelNode input) {
                int index = unclaimed.indexOf(input);
                unclaimed.set(index, null);
                return inputs.get(index);
              }

              @Override
              public Expression expression(RexNode expression) {
                return StepOperators.expression(node, expression);
              }

              @Override
              public boolean reopensInputs() {
                return false;
              }

              @Override
              public ZoneId zone() {
                return Nodes.zone(node);
              }
            });
  }

  static Expression expression(RelNode node, RexNode expression) {
    return new ExpressionTranslator(node.getCluster().getRexBuilder(), Nodes.zone(node))
        .translate(expression);
  }

  /** Returns the columns that the local plan counts on to ascend. */
  static List<Integer> ascendingColumns(RelNode node) {
    return IntStream.range(0, node.getRowType().getFieldCount())
        .filter(column -> Orders.ascends(node, column))
        .boxed()
        .toList();
  }
}
