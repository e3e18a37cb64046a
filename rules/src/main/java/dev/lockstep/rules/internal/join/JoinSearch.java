package dev.lockstep.rules.internal.join;

import com.google.common.collect.ImmutableMap;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.rules.LoptOptimizeJoinRule;
import org.apache.calcite.rel.rules.MultiJoin;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.util.ImmutableIntList;
import org.jspecify.annotations.Nullable;

/**
 * Has Calcite's {@link LoptOptimizeJoinRule} look for the cheapest way to join a graph's inputs.
 */
final class JoinSearch {
  private final JoinGraph graph;
  private final Runnable checkCancelled;

  /** The inputs go to Calcite from large to small, so that the order of FROM plays no part. */
  private final List<Integer> bySize;

  private final Map<RelNode, JoinGraph.Tree> trees = new IdentityHashMap<>();
  private JoinGraph.@Nullable Tree best;

  JoinSearch(JoinGraph graph, Runnable checkCancelled) {
    this.graph = graph;
    this.checkCancelled = checkCancelled;
    this.bySize =
        IntStream.range(0, graph.inputs().size())
            .boxed()
            .sorted(Comparator.comparingDouble(graph::rows).reversed())
            .toList();
  }

  /** Returns the cheapest of the whole trees that the rule tried. */
  JoinGraph.@Nullable Tree best() {
    RelOptRule rule =
        LoptOptimizeJoinRule.Config.DEFAULT
            .withCostFunction((call, node) -> cost(node))
            .withRelBuilderFactory(Nodes.BUILDERS)
            .toRule();
    HepPlanner planner =
        new HepPlanner(
            HepProgram.builder().addRuleInstance(rule).build(),
            null,
            true,
            null,
            RelOptCostImpl.FACTORY) {
          @Override
          public RelOptCost getCost(RelNode node, RelMetadataQuery metadata) {
            return cost(node);
          }
        };
    planner.setRoot(multiJoin());
    List<RelNode> leaves = Objects.requireNonNull(planner.getRoot()).stripped().getInputs();
    for (int i = 0; i < leaves.size(); i++) {
      trees.put(leaves.get(i), graph.leaf(bySize.get(i)));
    }
    planner.findBestExp();
    return best;
  }

  private RelNode multiJoin() {
    List<RelNode> inputs = bySize.stream().map(graph.inputs()::get).toList();
    RelOptCluster cluster = inputs.get(0).getCluster();
    RelDataTypeFactory.Builder rowType = cluster.getTypeFactory().builder();
    // Counting every column as used keeps the rule from dropping a join as needless.
    ImmutableMap.Builder<Integer, ImmutableIntList> uses = ImmutableMap.builder();
    for (int i = 0; i < inputs.size(); i++) {
      rowType.addAll(inputs.get(i).getRowType().getFieldList());
      uses.put(i, ImmutableIntList.copyOf(Collections.nCopies(Pairs.width(inputs.get(i)), 1)));
    }
    return new MultiJoin(
        cluster,
        inputs,
        Pairs.renumber(Pairs.and(inputs.get(0), graph.conditions()), graph.places(bySize)),
        rowType.uniquify().build(),
        false,
        Collections.nCopies(inputs.size(), null),
        Collections.nCopies(inputs.size(), JoinRelType.INNER),
        Collections.nCopies(inputs.size(), null),
        uses.build(),
        null);
  }

  private RelOptCost cost(RelNode node) {
    checkCancelled.run();
    JoinGraph.Tree tree = treeOf(node);
    if (tree.inputs().cardinality() == bySize.size()
        && (best == null || tree.cost() < best.cost())) {
      best = tree;
    }
    return RelOptCostImpl.FACTORY.makeCost(tree.cost(), 0, 0);
  }

  private JoinGraph.Tree treeOf(RelNode node) {
    JoinGraph.Tree tree = trees.get(node);
    if (tree == null) {
      tree =
          node instanceof Join join
              ? graph.join(treeOf(join.getLeft()), treeOf(join.getRight()))
              : treeOf(node.getInput(0));
      trees.put(node, tree);
    }
    return tree;
  }
}
