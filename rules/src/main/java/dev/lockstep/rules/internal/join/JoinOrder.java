package dev.lockstep.rules.internal.join;

import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;

/**
 * Chooses the order of three or more ordinary inner joins, once their filters have been pushed
 * down. {@link JoinSearch} finds it, by the costs that {@link JoinGraph} estimates.
 */
public final class JoinOrder {
  /** The search takes cubic time. */
  private static final int MOST_INPUTS = 24;

  /** The written order, which the output follows, is given up only for a clear gain. */
  private static final double WORTHWHILE = 0.8;

  private final Runnable checkCancelled;

  private JoinOrder(Runnable checkCancelled) {
    this.checkCancelled = checkCancelled;
  }

  /** Returns the plan itself, or one whose filters must be pushed down again. */
  public static RelNode choose(RelNode plan, Runnable checkCancelled) {
    return new JoinOrder(checkCancelled).visit(plan);
  }

  private RelNode visit(RelNode node) {
    if (!JoinGraph.isOrdinaryInner(node)) {
      return Nodes.mapInputs(node, this::visit);
    }
    JoinGraph graph = new JoinGraph(node);
    Map<RelNode, RelNode> inputs = new IdentityHashMap<>();
    graph.inputs().forEach(input -> inputs.put(input, visit(input)));
    int count = graph.inputs().size();
    if (count > 2 && count <= MOST_INPUTS && graph.orderMatters()) {
      JoinGraph.Tree best = new JoinSearch(graph, checkCancelled).best();
      if (best != null && best.cost() < (graph.hasLoop() ? 1 : WORTHWHILE) * graph.writtenCost()) {
        return Nodes.castExactly(build(graph, best, inputs), node.getRowType());
      }
    }
    return replace(node, inputs);
  }

  private static RelNode replace(RelNode node, Map<RelNode, RelNode> inputs) {
    RelNode replacement = inputs.get(node);
    return replacement != null
        ? replacement
        : Nodes.mapInputs(node, input -> replace(input, inputs));
  }

  /** Returns a tree's joins below one filter with all conditions, for the rules to put in place. */
  private static RelNode build(JoinGraph graph, JoinGraph.Tree tree, Map<RelNode, RelNode> inputs) {
    List<Integer> order = new ArrayList<>();
    RelNode joined = crossJoin(graph, tree, inputs, order);
    IntUnaryOperator place = graph.places(order);
    List<RexNode> conditions = new ArrayList<>(graph.conditions());
    order.forEach(input -> conditions.addAll(graph.impliedFilters(input)));
    conditions.replaceAll(part -> Pairs.renumber(part, place));
    return Nodes.select(
        Nodes.filter(joined, conditions), graph.output().stream().map(place::applyAsInt).toList());
  }

  /** The larger side drives, so that the smaller is the one held in a table. */
  private static RelNode crossJoin(
      JoinGraph graph, JoinGraph.Tree tree, Map<RelNode, RelNode> inputs, List<Integer> order) {
    if (tree.sides().isEmpty()) {
      order.add(tree.inputs().nth(0));
      return Objects.requireNonNull(inputs.get(graph.inputs().get(tree.inputs().nth(0))));
    }
    int larger = tree.sides().get(0).rows() >= tree.sides().get(1).rows() ? 0 : 1;
    RelNode driver = crossJoin(graph, tree.sides().get(larger), inputs, order);
    RelNode probe = crossJoin(graph, tree.sides().get(1 - larger), inputs, order);
    return LogicalTimeJoin.create(driver, probe, JoinRelType.INNER, OrdinaryJoins.EVERY_ROW);
  }
}
