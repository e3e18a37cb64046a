package dev.lockstep.rules.internal.over;

import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rules.internal.base.ColumnarConverterRule;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.relational.Filters;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** The planner's rules for functions with an OVER clause. */
public final class OverRules {
  public static final ColumnarConverterRule CONVERTER =
      ColumnarConverterRule.of("ColumnarOverRule", LogicalProject.class, OverRules::extract);

  public static final RelOptRule FILTER_PAST_OVER =
      Filters.rule("FilterPastOverRule", LogicalProject.class, OverRules::filterPartitions);

  /** Runs once unused calls are gone, since any other than a row's number needs all the rows. */
  public static final RelOptRule LATEST_ROWS =
      Filters.rule("LatestRowsRule", LogicalProject.class, LatestRowFilters::narrowInput);

  private OverRules() {}

  /** Returns a projection's calls, apart from those that have others among their arguments. */
  static List<RexOver> calls(LogicalProject project) {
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
    return calls;
  }

  static boolean haveSameKeys(RexWindow one, RexWindow other) {
    return one.partitionKeys.equals(other.partitionKeys) && one.orderKeys.equals(other.orderKeys);
  }

  /** Moves below a projection the conditions that keep or drop whole partitions of every window. */
  private static @Nullable RelNode filterPartitions(LogicalFilter filter, LogicalProject project) {
    if (!project.containsOver()) {
      return null;
    }
    Set<RexNode> keys = new HashSet<>(Plans.columns(project.getInput()));
    Nodes.anyExpression(
        project,
        part -> part instanceof RexOver call && keys.retainAll(call.getWindow().partitionKeys));
    // Equal numbers such as 0.0 and -0.0 are one partition, but a condition can tell them apart.
    keys.removeIf(key -> SqlTypeUtil.isApproximateNumeric(key.getType()));
    List<RexNode> pushed = new ArrayList<>();
    List<RexNode> kept = new ArrayList<>();
    for (RexNode part : RelOptUtil.conjunctions(filter.getCondition())) {
      boolean onKeys =
          RexUtil.isDeterministic(part)
              && RelOptUtil.InputFinder.bits(part).asList().stream()
                  .map(project.getProjects()::get)
                  .allMatch(keys::contains);
      (onKeys ? pushed : kept).add(onKeys ? RelOptUtil.pushPastProject(part, project) : part);
    }
    return pushed.isEmpty()
        ? null
        : Nodes.filter(Nodes.mapInputs(project, below -> Nodes.filter(below, pushed)), kept);
  }

  /** Moves the calls that share a partitioning and an order into a node below the projection. */
  private static @Nullable RelNode extract(LogicalProject project) {
    List<RexOver> calls = calls(project);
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
    calls.removeIf(call -> !haveSameKeys(call.getWindow(), window));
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
