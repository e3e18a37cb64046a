package dev.lockstep.rules.internal.join;

import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;

/**
 * An input of a join while a rule works on it, seen as a list of expressions over whatever lies
 * below its projections. So a rule can see how a column is computed, even in a subquery, and can
 * add columns of its own.
 */
final class JoinInput {
  /** How many more nodes the expressions may have once a lower projection is written into them. */
  private static final int MAX_GROWTH = 200;

  private final RelNode original;
  private final int offset;
  private final RelNode base;
  private final List<RexNode> columns;

  /** Takes an input whose columns are counted from {@code offset} in a pair. */
  JoinInput(RelNode input, int offset) {
    RelNode node = input;
    List<RexNode> expressions =
        new ArrayList<>(input.getCluster().getRexBuilder().identityProjects(input.getRowType()));
    while (node instanceof LogicalProject project
        && !project.containsOver()
        && !RexUtil.SubQueryFinder.containsSubQuery(project)
        && project.getProjects().stream().allMatch(RexUtil::isDeterministic)) {
      List<RexNode> lower = RelOptUtil.pushPastProjectUnlessBloat(expressions, project, MAX_GROWTH);
      if (lower == null) {
        break;
      }
      expressions = lower;
      node = Nodes.input(project, 0);
    }
    this.original = input;
    this.offset = offset;
    this.base = node;
    this.columns = new ArrayList<>(expressions);
  }

  /** Returns how a column is computed. */
  RexNode expression(int column) {
    return columns.get(column);
  }

  /** Returns whether an expression over a pair reads this input, and nothing else. */
  boolean owns(RexNode overPair) {
    return !Pairs.columns(overPair).isEmpty() && canCompute(overPair);
  }

  boolean canCompute(RexNode overPair) {
    return Pairs.isWithin(overPair, offset, offset + Pairs.width(original));
  }

  /** Rewrites an expression over a pair, which it {@link #canCompute}, as its columns are. */
  RexNode expand(RexNode overPair) {
    return Pairs.substitute(overPair, column -> columns.get(column - offset));
  }

  /** Returns the column with an expanded expression, adding one if there is none. */
  int column(RexNode expanded) {
    if (!columns.contains(expanded)) {
      columns.add(expanded);
    }
    return columns.indexOf(expanded);
  }

  RelNode original() {
    return original;
  }

  /** Returns the input with the columns that have been added. */
  RelNode build() {
    return columns.size() == Pairs.width(original) ? original : Nodes.project(base, columns);
  }
}
