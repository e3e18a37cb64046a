package dev.lockstep.rules.internal.join;

import com.google.common.base.Suppliers;
import dev.lockstep.rel.LogicalTimeJoin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.Util;

/**
 * Adjoining inner joins as a set of inputs and conditions, with estimates for any way of joining
 * them. Tables have no statistics beyond their sizes, so the columns that equalities link are taken
 * to have as many distinct values as the smallest of their tables has rows: they are its key.
 */
final class JoinGraph {
  /** The guess at how many pairs pass a condition that is no equality. */
  private static final double OTHER_SELECTIVITY = 0.3;

  private final List<RelNode> inputs = new ArrayList<>();
  private final List<Integer> starts = new ArrayList<>();
  private final List<Integer> owners = new ArrayList<>();

  /** Over the columns of all the inputs, in the order in which those were written. */
  private final List<RexNode> conditions = new ArrayList<>();

  /** The inputs on the two sides of each join as it was written. */
  private final List<ImmutableBitSet[]> written = new ArrayList<>();

  private final List<Integer> output;

  /** The inputs that each equality reads. */
  private final List<ImmutableBitSet> equated;

  private final Supplier<Estimates> estimates = Suppliers.memoize(Estimates::new);

  /** Some of the inputs, joined in some order: two sides, or none for a single input. */
  record Tree(ImmutableBitSet inputs, List<Tree> sides, double rows, double cost) {}

  JoinGraph(RelNode root) {
    this.output = add(root);
    this.equated = conditions.stream().filter(JoinGraph::isEquality).map(this::inputsOf).toList();
  }

  static boolean isOrdinaryInner(RelNode node) {
    return node instanceof LogicalTimeJoin join
        && join.joinType() == JoinRelType.INNER
        && join.match().equals(OrdinaryJoins.EVERY_ROW)
        && !join.numbered()
        && RexUtil.isDeterministic(join.condition());
  }

  private static boolean selectsFromJoin(RelNode node) {
    return node instanceof LogicalProject project
        && project.getProjects().stream().allMatch(RexInputRef.class::isInstance)
        && (isOrdinaryInner(project.getInput()) || selectsFromJoin(project.getInput()));
  }

  /** Takes in a node, and returns where its columns are among those of all the inputs. */
  private List<Integer> add(RelNode node) {
    if (selectsFromJoin(node)) {
      List<Integer> below = add(node.getInput(0));
      return ((LogicalProject) node)
          .getProjects().stream()
              .map(column -> below.get(((RexInputRef) column).getIndex()))
              .toList();
    }
    int first = inputs.size();
    if (!isOrdinaryInner(node)) {
      int start = owners.size();
      starts.add(start);
      owners.addAll(Collections.nCopies(Pairs.width(node), first));
      inputs.add(node);
      return Util.range(start, owners.size());
    }
    List<Integer> columns = new ArrayList<>(add(node.getInput(0)));
    int middle = inputs.size();
    columns.addAll(add(node.getInput(1)));
    written.add(
        new ImmutableBitSet[] {
          ImmutableBitSet.range(first, middle), ImmutableBitSet.range(middle, inputs.size())
        });
    JoinShape.of((LogicalTimeJoin) node)
        .conditions()
        .forEach(part -> conditions.add(Pairs.renumber(part, columns::get)));
    return columns;
  }

  List<RelNode> inputs() {
    return inputs;
  }

  /** Returns where each column goes if the inputs stand in another order. */
  IntUnaryOperator places(List<Integer> order) {
    int[] newStarts = new int[order.size()];
    int start = 0;
    for (int input : order) {
      newStarts[input] = start;
      start += Pairs.width(inputs.get(input));
    }
    return column -> column - starts.get(owners.get(column)) + newStarts[owners.get(column)];
  }

  List<RexNode> conditions() {
    return conditions;
  }

  /** Returns where the columns of the topmost join are among those of all the inputs. */
  List<Integer> output() {
    return output;
  }

  private ImmutableBitSet inputsOf(RexNode condition) {
    return ImmutableBitSet.of(Pairs.columns(condition).asList().stream().map(owners::get).toList());
  }

  /** Returns what an input's rows must satisfy for each OR over several inputs to hold. */
  List<RexNode> impliedFilters(int input) {
    RexBuilder builder = inputs.get(input).getCluster().getRexBuilder();
    List<RexNode> implied = new ArrayList<>();
    for (RexNode condition : conditions) {
      List<RexNode> alternatives = new ArrayList<>();
      for (RexNode alternative : RelOptUtil.disjunctions(condition)) {
        alternatives.add(
            RexUtil.composeConjunction(
                builder,
                RelOptUtil.conjunctions(alternative).stream()
                    .filter(part -> inputsOf(part).equals(ImmutableBitSet.of(input)))
                    .toList()));
      }
      if (!alternatives.isEmpty() && alternatives.stream().noneMatch(RexNode::isAlwaysTrue)) {
        implied.add(RexUtil.composeDisjunction(builder, alternatives));
      }
    }
    return implied;
  }

  /** Returns whether an input is large, or the written order has a join without an equality. */
  boolean orderMatters() {
    return hasLoop() || inputs.stream().anyMatch(input -> tableRows(input) > InputSizes.SMALL);
  }

  /** Returns whether some join, as written, must try every pair of rows. */
  boolean hasLoop() {
    return written.stream().anyMatch(sides -> !areEquated(sides[0], sides[1]));
  }

  private boolean areEquated(ImmutableBitSet left, ImmutableBitSet right) {
    ImmutableBitSet both = left.union(right);
    return equated.stream()
        .anyMatch(read -> read.intersects(left) && read.intersects(right) && both.contains(read));
  }

  private static boolean isEquality(RexNode condition) {
    return condition.isA(SqlKind.EQUALS) || condition.isA(SqlKind.IS_NOT_DISTINCT_FROM);
  }

  /** Returns how many rows an input would have without its filters. */
  private static double tableRows(RelNode node) {
    return node instanceof Filter || node instanceof Project
        ? tableRows(node.getInput(0))
        : Math.max(1, node.getCluster().getMetadataQuery().getRowCount(node));
  }

  double rows(int input) {
    return estimates.get().rows[input];
  }

  Tree leaf(int input) {
    return new Tree(ImmutableBitSet.of(input), List.of(), rows(input), 0);
  }

  Tree join(Tree left, Tree right) {
    ImmutableBitSet both = left.inputs.union(right.inputs);
    double rows = estimates.get().rowsOf(both);
    return new Tree(
        both, List.of(left, right), rows, left.cost + right.cost + cost(left.inputs, right.inputs));
  }

  double writtenCost() {
    return written.stream().mapToDouble(sides -> cost(sides[0], sides[1])).sum();
  }

  /** The smaller side goes into a table, which takes longer than to look a row up in it. */
  private double cost(ImmutableBitSet leftInputs, ImmutableBitSet rightInputs) {
    Estimates known = estimates.get();
    double left = known.rowsOf(leftInputs);
    double right = known.rowsOf(rightInputs);
    double pairs =
        areEquated(leftInputs, rightInputs)
            ? known.rowsOf(leftInputs.union(rightInputs))
            : left * right;
    return Math.max(left, right) + 3 * Math.min(left, right) + pairs;
  }

  /** The sizes of the inputs, and the selectivities of the conditions. */
  private final class Estimates {
    private final double[] rows = new double[inputs.size()];
    private final double[] tableRows = new double[inputs.size()];

    /** For each column, the one that stands for all that equalities link it to. */
    private final int[] classes = IntStream.range(0, owners.size()).toArray();

    private final Map<ImmutableBitSet, Double> selectivities = new HashMap<>();

    Estimates() {
      for (int i = 0; i < rows.length; i++) {
        RelNode input = Pairs.filter(inputs.get(i), impliedFilters(i), starts.get(i));
        rows[i] = Math.max(1, input.getCluster().getMetadataQuery().getRowCount(input));
        tableRows[i] = tableRows(input);
      }
      for (RexNode condition : conditions) {
        List<Integer> linked = Pairs.columns(condition).asList();
        if (isEquality(condition) && linked.size() == 2) {
          int kept = classes[linked.get(0)];
          int dropped = classes[linked.get(1)];
          Arrays.setAll(classes, column -> classes[column] == dropped ? kept : classes[column]);
        }
      }
      for (RexNode condition : conditions) {
        ImmutableBitSet read = inputsOf(condition);
        if (!read.isEmpty()) {
          // Several equalities between two tables make one key, which picks a row at least.
          double oneRow =
              1 / read.asList().stream().mapToDouble(input -> tableRows[input]).min().orElseThrow();
          selectivities.merge(
              read,
              selectivity(condition),
              (one, other) -> Math.max(one * other, Math.min(oneRow, Math.min(one, other))));
        }
      }
    }

    private double selectivity(RexNode condition) {
      if (!isEquality(condition)) {
        return OTHER_SELECTIVITY;
      }
      Set<Integer> own =
          Pairs.columns(condition).asList().stream()
              .map(column -> classes[column])
              .collect(Collectors.toSet());
      return 1
          / IntStream.range(0, classes.length)
              .filter(column -> own.contains(classes[column]))
              .mapToDouble(column -> tableRows[owners.get(column)])
              .min()
              .orElseThrow();
    }

    double rowsOf(ImmutableBitSet joined) {
      double product = 1;
      for (int input : joined) {
        product *= rows[input];
      }
      for (Map.Entry<ImmutableBitSet, Double> link : selectivities.entrySet()) {
        product *= joined.contains(link.getKey()) ? link.getValue() : 1;
      }
      return Math.max(1, product);
    }
  }
}
