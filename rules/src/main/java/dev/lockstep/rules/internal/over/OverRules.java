package dev.lockstep.rules.internal.over;

import dev.lockstep.rules.internal.base.ColumnarConverterRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexWindow;
import org.jspecify.annotations.Nullable;

/** The planner's rule for functions with an OVER clause. */
public final class OverRules {
  public static final ColumnarConverterRule CONVERTER =
      ColumnarConverterRule.of("ColumnarOverRule", LogicalProject.class, OverRules::extract);

  private OverRules() {}

  /** Moves the calls that share a partitioning and an order into a node below the projection. */
  private static @Nullable RelNode extract(LogicalProject project) {
    List<RexOver> calls = new ArrayList<>();
    new RexShuttle() {
      @Override
      public RexNode visitOver(RexOver call) {
        if (RexOver.containsOver(call.getOperands(), null)) {
          return super.visitOver(call);
        }
        if (!calls.contains(call)) {
          calls.add(call);
        }
        return call;
      }
    }.visitEach(project.getProjects());
    if (calls.isEmpty()) {
      return null;
    }
    // A window without keys sees the rows in their stored order, so it goes before any that sorts.
    RexWindow window =
        calls.stream()
            .map(RexOver::getWindow)
            .filter(candidate -> candidate.partitionKeys.isEmpty() && candidate.orderKeys.isEmpty())
            .findFirst()
            .orElse(calls.get(0).getWindow());
    calls.removeIf(
        call ->
            !call.getWindow().partitionKeys.equals(window.partitionKeys)
                || !call.getWindow().orderKeys.equals(window.orderKeys));
    RelNode over = ColumnarOver.create(project.getInput(), calls);
    int first = over.getRowType().getFieldCount() - calls.size();
    List<RexNode> expressions =
        new RexShuttle() {
          @Override
          public RexNode visitOver(RexOver call) {
            int index = calls.indexOf(call);
            return index < 0
                ? super.visitOver(call)
                : RexInputRef.of(first + index, over.getRowType());
          }
        }.apply(project.getProjects());
    return LogicalProject.create(
        over, List.of(), expressions, project.getRowType().getFieldNames(), Set.of());
  }
}
