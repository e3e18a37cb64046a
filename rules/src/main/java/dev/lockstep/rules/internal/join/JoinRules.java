package dev.lockstep.rules.internal.join;

import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.LogicalTimeOffsets;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.ColumnarConverterRule;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.PlanRule;
import dev.lockstep.rules.internal.relational.Filters;
import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.SingleRel;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.sql.SqlKind;

/** The planner's rules for joins. */
public final class JoinRules {
  public static final RelOptRule ASOF_JOIN_TO_TIME_JOIN = AsofJoinToTimeJoinRule.CONFIG.toRule();
  public static final RelOptRule FILTER_INTO_TIME_JOIN = FilterIntoTimeJoinRule.CONFIG.toRule();
  public static final RelOptRule PROJECT_TIME_JOIN_TRANSPOSE =
      ProjectTimeJoinTransposeRule.CONFIG.toRule();
  public static final RelOptRule TIME_TRUNCATE_INTO_JOIN = TimeTruncateIntoJoinRule.CONFIG.toRule();
  public static final RelOptRule DERIVE_PROBE_FILTER = DeriveProbeFilterRule.CONFIG.toRule();

  public static final RelOptRule JOIN_TO_TIME_JOIN =
      PlanRule.of("JoinToTimeJoinRule", LogicalJoin.class, OrdinaryJoins::convert);

  public static final RelOptRule LEFT_TO_ANTI =
      Filters.rule("LeftToAntiJoinRule", LogicalTimeJoin.class, OrdinaryJoins::toAntiJoin);

  public static final RelOptRule CONDITION_INTO_INPUTS =
      PlanRule.of(
          "TimeJoinConditionIntoInputsRule",
          LogicalTimeJoin.class,
          FilterIntoTimeJoinRule::pushCondition);

  public static final RelOptRule FILTER_PAST_OFFSETS =
      Filters.rule(
          "FilterPastTimeOffsetsRule",
          LogicalTimeOffsets.class,
          (filter, offsets) ->
              Filters.intoFirstInput(
                  filter, offsets, Pairs.width(offsets.getInput()), column -> column));

  public static final RelOptRule SPLIT =
      JoinDraft.rule("JoinToUnionRule", JoinRules::mayHaveCases, SplitJoins::split);

  public static final RelOptRule TIME_EQUALITY_TO_MERGE =
      JoinDraft.rule(
          "TimeEqualityToMergeRule", JoinRules::mayBecomeMerge, TimeConditions::mergeOnEquality);

  public static final RelOptRule TIME_RANGE_TO_MERGE =
      JoinDraft.rule(
          "TimeRangeToMergeRule", JoinRules::mayBecomeMerge, TimeConditions::mergeOnRange);

  public static final RelOptRule TIME_OFFSET_INTO_JOIN =
      JoinDraft.rule("TimeOffsetIntoJoinRule", JoinRules::isMerge, TimeExpressions::absorbOffset);

  public static final RelOptRule SECOND_BOUND_TO_TOLERANCE =
      JoinDraft.rule(
          "SecondBoundToToleranceRule",
          join -> isMerge(join) && hasCondition(join),
          TimeConditions::narrowWindow);

  public static final RelOptRule EQUALITY_TO_KEY =
      JoinDraft.rule("EqualityToKeyRule", JoinRules::hasCondition, JoinKeys::extract);

  public static final RelOptRule SMALLER_INPUT_TO_TABLE =
      JoinDraft.rule("SmallerInputToTableRule", join -> !isMerge(join), JoinKeys::hashSmallerInput);

  public static final RelOptRule AGGREGATE_INTO_WINDOW_JOIN =
      PlanRule.of(
          "AggregateIntoWindowJoinRule",
          project ->
              project
                  .operand(LogicalProject.class)
                  .oneInput(
                      below ->
                          below
                              .operand(SingleRel.class)
                              .predicate(
                                  node ->
                                      node instanceof LogicalAggregate
                                          || node instanceof LogicalFilter)
                              .anyInputs()),
          call -> WindowAggregates.fuse(call.rel(0), call.rel(1)));

  /** Makes a join gather only the columns that the projection above it reads. */
  public static final RelOptRule PROJECT_INTO_JOIN =
      PlanRule.of(
          "ProjectIntoJoinRule",
          LogicalProject.class,
          LogicalTimeJoin.class,
          JoinTrimming::narrowOutput);

  public static final ColumnarConverterRule TIME_JOIN_CONVERTER =
      ColumnarConverterRule.of("ColumnarTimeJoinRule", LogicalTimeJoin.class, ColumnarJoin::draft);

  public static final ColumnarConverterRule JOIN_CONVERTER =
      ColumnarConverterRule.of("ColumnarJoinRule", LogicalJoin.class, OrdinaryJoins::convert);

  public static final List<ColumnTrimmer.Trimming<?>> TRIMMINGS =
      List.of(
          new ColumnTrimmer.Trimming<>(
              LogicalTimeJoin.class,
              (join, needed, inputs) -> JoinTrimming.join(join, needed, inputs::trimExactly)),
          new ColumnTrimmer.Trimming<>(LogicalTimeOffsets.class, JoinTrimming::offsets));

  private JoinRules() {}

  private static boolean isMerge(LogicalTimeJoin join) {
    return join.match().driverTime() >= 0;
  }

  private static boolean hasCondition(LogicalTimeJoin join) {
    return !join.condition().isAlwaysTrue();
  }

  static boolean mayHaveCases(LogicalTimeJoin join) {
    return !isMerge(join)
        && Nodes.anyPart(
            join.condition(), part -> part.isA(SqlKind.OR) || part.isA(SqlKind.ORDER_COMPARISON));
  }

  private static boolean mayBecomeMerge(LogicalTimeJoin join) {
    return !isMerge(join) && hasCondition(join);
  }
}
