package dev.lockstep.rules.internal.relational;

import dev.lockstep.rules.internal.base.ColumnarConverterRule;
import dev.lockstep.rules.internal.base.ColumnarSort;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.PlanRule;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.rules.SampleToFilterRule;
import org.jspecify.annotations.Nullable;

/** The planner's rules for filters, projections, aggregates, sorts and set operations. */
public final class RelationalRules {
  /** Rewrite what has no columnar node in terms of what has. */
  public static final List<RelOptRule> EXPANSIONS =
      List.of(
          setOperationRule("SetOperationCastRule", SetOperations::castInputs),
          setOperationRule("SetOperationExpandRule", SetOperations::expand),
          PlanRule.of("GroupingSetsToUnionRule", LogicalAggregate.class, GroupingSets::expand),
          // Not from CoreRules, which would load all of Calcite's rules for a process's first
          // query.
          SampleToFilterRule.Config.DEFAULT.withRelBuilderFactory(Nodes.BUILDERS).toRule());

  public static final RelOptRule PROJECT_MERGE =
      PlanRule.of(
          "ProjectIntoProjectRule", LogicalProject.class, LogicalProject.class, Projections::merge);

  /** Only save work. Unlike Calcite's rules of the same kind, they simplify no expression. */
  public static final List<RelOptRule> SIMPLIFICATIONS =
      List.of(
          PlanRule.of("UnionIntoUnionRule", LogicalUnion.class, SetOperations::merge),
          PlanRule.of("DistinctToGroupsRule", LogicalAggregate.class, DistinctAggregates::group),
          PlanRule.of("TrueFilterRemoveRule", LogicalFilter.class, Filters::dropIfTrue),
          Filters.rule("FilterIntoFilterRule", LogicalFilter.class, Filters::merge),
          Filters.rule("FilterPastProjectRule", LogicalProject.class, Filters::pastProject),
          Filters.rule("FilterPastAggregateRule", LogicalAggregate.class, Filters::pastAggregate),
          Filters.rule("FilterPastUnionRule", LogicalUnion.class, Filters::intoEachInput),
          Filters.rule("FilterPastSortRule", LogicalSort.class, Filters::pastSort),
          PROJECT_MERGE);

  public static final List<ColumnarConverterRule> CONVERTERS =
      List.of(
          ColumnarConverterRule.of(
              "ColumnarFilterRule",
              LogicalFilter.class,
              node -> new ColumnarFilter(Nodes.draft(node), node.getInput(), node.getCondition())),
          ColumnarConverterRule.of(
              "ColumnarProjectRule", LogicalProject.class, Projections::convert),
          ColumnarConverterRule.of(
              "ColumnarAggregateRule",
              LogicalAggregate.class,
              node ->
                  GroupingSets.isPlain(node)
                      ? new ColumnarAggregate(
                          Nodes.draft(node),
                          node.getInput(),
                          node.getGroupSet(),
                          node.getAggCallList())
                      : GroupingSets.expand(node)),
          ColumnarConverterRule.of(
              "ColumnarSortRule",
              LogicalSort.class,
              node ->
                  ColumnarSort.create(
                      Nodes.draft(node), node.getInput(), node.collation, node.offset, node.fetch)),
          ColumnarConverterRule.of(
              "ColumnarUnionRule",
              LogicalUnion.class,
              node ->
                  node.all && SetOperations.isUniform(node)
                      ? new ColumnarUnion(Nodes.draft(node), node.getInputs())
                      : null),
          ColumnarConverterRule.of(
              "ColumnarValuesRule",
              LogicalValues.class,
              node -> new ColumnarValues(Nodes.draft(node), node)));

  private RelationalRules() {}

  private static RelOptRule setOperationRule(
      String name, Function<SetOp, @Nullable RelNode> rewrite) {
    return PlanRule.of(
        name,
        node -> node.operand(SetOp.class).trait(Convention.NONE).anyInputs(),
        call -> rewrite.apply(call.rel(0)));
  }
}
