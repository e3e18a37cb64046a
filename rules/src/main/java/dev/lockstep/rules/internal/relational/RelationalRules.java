package dev.lockstep.rules.internal.relational;

import static dev.lockstep.rules.internal.Phase.CONVERSION;
import static dev.lockstep.rules.internal.Phase.FUSION;
import static dev.lockstep.rules.internal.Phase.LOGICAL;

import dev.lockstep.rel.LogicalLimitFromEnd;
import dev.lockstep.rules.internal.RuleBook;
import dev.lockstep.rules.internal.base.ColumnarSort;
import dev.lockstep.rules.internal.base.PlanRule;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rel.logical.LogicalValues;
import org.apache.calcite.rel.rules.CoreRules;

/** The planner's rules for filters, projections, aggregates, sorts and set operations. */
public final class RelationalRules {
  private RelationalRules() {}

  public static void register(RuleBook book) {

    RelationalTrimming.register(book);

    book.require(LOGICAL, PlanRule.of("SetOperationCast", SetOp.class, SetOperations::castInputs));
    book.require(LOGICAL, PlanRule.of("SetOperationExpand", SetOp.class, SetOperations::expand));
    book.optional(LOGICAL, PlanRule.of("UnionMerge", LogicalUnion.class, SetOperations::merge));
    book.require(
        LOGICAL, PlanRule.of("GroupingSetsToUnion", LogicalAggregate.class, GroupingSets::expand));
    book.optional(
        LOGICAL,
        PlanRule.of("DistinctToGroups", LogicalAggregate.class, DistinctAggregates::group));
    book.require(LOGICAL, CoreRules.SAMPLE_TO_FILTER);
    book.optional(LOGICAL, PlanRule.of("FilterPushdown", LogicalFilter.class, Filters::push));
    PlanRule merge = PlanRule.of("ProjectMerge", LogicalProject.class, Projections::merge);
    book.optional(LOGICAL, merge);
    book.optional(FUSION, merge);

    book.require(
        CONVERSION,
        PlanRule.of(
            "ColumnarFilter",
            LogicalFilter.class,
            filter -> new ColumnarFilter(filter.getInput(), filter.getCondition())));
    book.require(
        CONVERSION, PlanRule.of("ColumnarProject", LogicalProject.class, Projections::convert));
    book.require(
        CONVERSION,
        PlanRule.of(
            "ColumnarAggregate",
            LogicalAggregate.class,
            node ->
                new ColumnarAggregate(node.getInput(), node.getGroupSet(), node.getAggCallList())));
    book.require(
        CONVERSION,
        PlanRule.of(
            "ColumnarSort",
            LogicalSort.class,
            sort -> new ColumnarSort(sort.getInput(), sort.collation, sort.offset, sort.fetch)));
    book.require(
        CONVERSION,
        PlanRule.of(
            "ColumnarUnion", LogicalUnion.class, union -> new ColumnarUnion(union.getInputs())));
    book.require(
        CONVERSION, PlanRule.of("ColumnarValues", LogicalValues.class, ColumnarValues::new));
    book.require(
        CONVERSION,
        PlanRule.of(
            "ColumnarLimitFromEnd",
            LogicalLimitFromEnd.class,
            limit -> new ColumnarLimitFromEnd(limit.getInput(), limit.start(), limit.dropped())));
  }
}
