package dev.lockstep.rules.internal.relational;

import dev.lockstep.rules.internal.base.Nodes;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.volcano.RelSubset;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.jspecify.annotations.Nullable;

/** Rewrites of projections. */
final class Projections {
  private Projections() {}

  /** Joins two projections, unless that would compute something twice. */
  static @Nullable RelNode merge(LogicalProject top, LogicalProject bottom) {
    if (bottom.containsOver()
        || Nodes.anyExpression(top, Nodes::isBoundOutside)
        || !bottom.getVariablesSet().isEmpty()) {
      return null;
    }
    int[] uses = new int[bottom.getProjects().size()];
    new RexShuttle() {
      @Override
      public RexNode visitInputRef(RexInputRef column) {
        uses[column.getIndex()]++;
        return column;
      }
    }.visitEach(top.getProjects());
    for (int column = 0; column < uses.length; column++) {
      if (uses[column] > 1 && bottom.getProjects().get(column) instanceof RexCall) {
        return null;
      }
    }
    List<RexNode> merged = RelOptUtil.pushPastProjectUnlessBloat(top.getProjects(), bottom, 0);
    return merged == null
        ? null
        : LogicalProject.create(
            bottom.getInput(), List.of(), merged, top.getRowType().getFieldNames(), Set.of());
  }

  /** A planner that searches may have to keep the names of a projection that only renames. */
  static @Nullable RelNode convert(LogicalProject project) {
    RelNode input = project.getInput();
    if (project.containsOver()) {
      return null;
    }
    return !(input instanceof RelSubset)
            && RexUtil.isIdentity(project.getProjects(), input.getRowType())
        ? input
        : new ColumnarProject(
            Nodes.draft(input), input, project.getProjects(), project.getRowType());
  }
}
