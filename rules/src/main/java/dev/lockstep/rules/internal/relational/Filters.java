package dev.lockstep.rules.internal.relational;

import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.PlanRule;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.jspecify.annotations.Nullable;

/** Moves filters towards the tables. */
public final class Filters {
  /** How many more nodes a condition may have once a projection's expressions are written in. */
  private static final int MAX_GROWTH = 100;

  private Filters() {}

  static @Nullable RelNode dropIfTrue(LogicalFilter filter) {
    return filter.getCondition().isAlwaysTrue() ? filter.getInput() : null;
  }

  /** Returns a rule for a filter, without subqueries, above one class of node. */
  public static <I extends RelNode> PlanRule rule(
      String name, Class<I> inputClass, BiFunction<LogicalFilter, I, @Nullable RelNode> rewrite) {
    return PlanRule.of(
        name,
        LogicalFilter.class,
        inputClass,
        (filter, input) ->
            RexUtil.SubQueryFinder.containsSubQuery(filter) ? null : rewrite.apply(filter, input));
  }

  static @Nullable RelNode merge(LogicalFilter filter, LogicalFilter below) {
    return below.getVariablesSet().isEmpty()
        ? Nodes.filter(below.getInput(), List.of(below.getCondition(), filter.getCondition()))
        : null;
  }

  static @Nullable RelNode pastAggregate(LogicalFilter filter, LogicalAggregate aggregate) {
    int keys = aggregate.getGroupSets().size() == 1 ? aggregate.getGroupCount() : 0;
    return intoFirstInput(filter, aggregate, keys, aggregate.getGroupSet()::nth);
  }

  static @Nullable RelNode pastSort(LogicalFilter filter, LogicalSort sort) {
    return sort.offset == null && sort.fetch == null ? intoEachInput(filter, sort) : null;
  }

  static @Nullable RelNode intoEachInput(LogicalFilter filter, RelNode node) {
    RexNode condition = filter.getCondition();
    return RexUtil.isDeterministic(condition) && SetOperations.isUniform(node)
        ? Nodes.mapInputs(
            node, below -> Nodes.filter(below, List.of(over(below, condition, column -> column))))
        : null;
  }

  static @Nullable RelNode pastProject(LogicalFilter filter, LogicalProject project) {
    if (project.containsOver() || RexUtil.SubQueryFinder.containsSubQuery(project)) {
      return null;
    }
    List<RexNode> pushed =
        RelOptUtil.pushPastProjectUnlessBloat(List.of(filter.getCondition()), project, MAX_GROWTH);
    return pushed != null && RexUtil.isDeterministic(pushed.get(0))
        ? Nodes.mapInputs(project, below -> Nodes.filter(below, pushed))
        : null;
  }

  /**
   * Moves the parts of a filter that read only the first columns of its input into that node's
   * first input. Returns null if there are none.
   *
   * @param source gives the column of the first input that each of those columns comes from
   */
  public static @Nullable RelNode intoFirstInput(
      LogicalFilter filter, RelNode node, int columns, IntUnaryOperator source) {
    List<RelNode> inputs = new ArrayList<>(node.getInputs());
    List<RexNode> pushed = new ArrayList<>();
    List<RexNode> kept = new ArrayList<>();
    for (RexNode part : RelOptUtil.conjunctions(filter.getCondition())) {
      if (columns > 0
          && RelOptUtil.InputFinder.bits(part).length() <= columns
          && RexUtil.isDeterministic(part)) {
        pushed.add(over(inputs.get(0), part, source));
      } else {
        kept.add(part);
      }
    }
    if (pushed.isEmpty()) {
      return null;
    }
    inputs.set(0, Nodes.filter(inputs.get(0), pushed));
    return Nodes.filter(node.copy(node.getTraitSet(), inputs), kept);
  }

  private static RexNode over(RelNode input, RexNode expression, IntUnaryOperator source) {
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef column) {
            return RexInputRef.of(source.applyAsInt(column.getIndex()), input.getRowType());
          }
        });
  }
}
