package dev.lockstep.rules.internal.join;

import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;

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
        && project.getProjects().stream().allMatch(RexUtil::isDeterministic)) {
      List<RexNode> lower = RelOptUtil.pushPastProjectUnlessBloat(expressions, project, MAX_GROWTH);
      if (lower == null) {
        break;
      }
      expressions = lower;
      node = project.getInput();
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

  /** Returns the input with only some of its columns. */
  RelNode build(ImmutableBitSet kept) {
    if (kept.length() <= Pairs.width(original) && kept.cardinality() == Pairs.width(original)) {
      return original;
    }
    return Nodes.project(base, kept.asList().stream().map(columns::get).toList());
  }
}
