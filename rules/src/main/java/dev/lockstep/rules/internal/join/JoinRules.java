package dev.lockstep.rules.internal.join;

import static dev.lockstep.rules.internal.Phase.CONVERSION;
import static dev.lockstep.rules.internal.Phase.FUSION;
import static dev.lockstep.rules.internal.Phase.LOGICAL;

import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.LogicalTimeOffsets;
import dev.lockstep.rules.internal.RuleBook;
import dev.lockstep.rules.internal.base.PlanRule;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.jspecify.annotations.Nullable;

/**
 * The planner's rules for joins. Every join first becomes a {@link LogicalTimeJoin}, so that one
 * set of rules moves filters and trims columns. It then becomes a {@link ColumnarJoin} that tests
 * its whole condition on every pair, and further rules move parts of the condition to where they
 * cost nothing: into the window of the merge and into the keys.
 */
public final class JoinRules {
  private JoinRules() {}

  public static void register(RuleBook book) {
    book.require(LOGICAL, PlanRule.of("JoinToTimeJoin", LogicalJoin.class, OrdinaryJoins::convert));
    book.optional(LOGICAL, PlanRule.of("FilterIntoJoin", LogicalFilter.class, JoinFilters::push));
    book.optional(
        LOGICAL,
        PlanRule.of("JoinConditionIntoInputs", LogicalTimeJoin.class, JoinFilters::pushCondition));
    book.optional(
        LOGICAL,
        PlanRule.of("CrossJoinLast", LogicalTimeJoin.class, OrdinaryJoins::postponeCrossJoin));

    book.trimming(LogicalTimeJoin.class, JoinTrimming::join);
    book.trimming(LogicalTimeOffsets.class, JoinTrimming::offsets);

    PlanRule columnar = PlanRule.of("ColumnarJoin", LogicalTimeJoin.class, ColumnarJoin::of);
    book.require(FUSION, columnar);
    book.require(FUSION, rule("TimeEqualityToMerge", TimeConditions::mergeOnEquality));
    book.optional(FUSION, rule("TimeRangeToMerge", TimeConditions::mergeOnRange));
    book.optional(FUSION, rule("TimeOffsetIntoMerge", TimeExpressions::absorbOffset));
    book.optional(FUSION, rule("SecondBoundToTolerance", TimeConditions::narrowWindow));
    book.require(FUSION, rule("TimeTruncateIntoMerge", TimeExpressions::absorbTruncation));
    book.require(FUSION, rule("EqualityToKey", JoinKeys::extract));
    book.optional(FUSION, rule("SmallerInputToTable", JoinKeys::hashSmallerInput));
    book.optional(FUSION, rule("DeriveInputFilters", DerivedFilters::derive));
    book.optional(
        FUSION, PlanRule.of("ProjectIntoJoin", LogicalProject.class, JoinTrimming::narrowOutput));
    book.optional(
        FUSION,
        PlanRule.of("AggregateIntoWindowJoin", LogicalProject.class, WindowAggregates::fuse));

    book.require(CONVERSION, columnar);
    book.require(
        CONVERSION,
        PlanRule.of("ColumnarTimeOffsets", LogicalTimeOffsets.class, ColumnarTimeOffsets::new));
  }

  private static PlanRule rule(String name, Function<ColumnarJoin, @Nullable RelNode> rewrite) {
    return PlanRule.of(name, ColumnarJoin.class, rewrite);
  }
}
