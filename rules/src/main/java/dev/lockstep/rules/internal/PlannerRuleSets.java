package dev.lockstep.rules.internal;

import com.google.common.collect.ImmutableList;
import dev.lockstep.rel.internal.CalciteVersion;
import dev.lockstep.rel.internal.node.PlannerRules;
import dev.lockstep.rules.internal.base.ColumnarConverterRule;
import dev.lockstep.rules.internal.join.JoinRules;
import dev.lockstep.rules.internal.over.OverRules;
import dev.lockstep.rules.internal.relational.RelationalRules;
import dev.lockstep.rules.internal.scan.ScanRules;
import dev.lockstep.rules.internal.window.WindowRules;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;

/** The sets of rules that serve any planner, and the service that adds them to a host's. */
public final class PlannerRuleSets implements PlannerRules {
  /** Rewrite Lockstep's logical nodes, and the filters and projections next to them. */
  public static final List<RelOptRule> LOGICAL =
      List.of(
          JoinRules.FILTER_INTO_TIME_JOIN,
          JoinRules.CONDITION_INTO_INPUTS,
          JoinRules.FILTER_PAST_OFFSETS,
          WindowRules.FILTER_INTO_ROW_PATTERN,
          WindowRules.FILTER_INTO_WINDOW,
          JoinRules.TIME_EQUALITY_TO_MERGE,
          JoinRules.TIME_RANGE_TO_MERGE,
          JoinRules.TIME_OFFSET_INTO_JOIN,
          JoinRules.SECOND_BOUND_TO_TOLERANCE,
          JoinRules.TIME_TRUNCATE_INTO_JOIN,
          JoinRules.EQUALITY_TO_KEY,
          JoinRules.DERIVE_PROBE_FILTER,
          JoinRules.PROJECT_TIME_JOIN_TRANSPOSE,
          WindowRules.WINDOW_INPUT_TRIM);

  /** Pass columns and filters to Lockstep's tables. */
  public static final List<RelOptRule> SCANS =
      List.of(
          ScanRules.PROJECT_FILTER_INTO_SCAN,
          ScanRules.PROJECT_INTO_SCAN,
          ScanRules.FILTER_INTO_SCAN);

  private static final List<ColumnarConverterRule> OWN_CONVERTERS =
      List.of(
          ScanRules.CONVERTER,
          JoinRules.TIME_JOIN_CONVERTER,
          WindowRules.CONVERTER,
          ColumnarConverterRule.DRAFT);

  private static final List<ColumnarConverterRule> STOCK_CONVERTERS =
      Stream.concat(
              RelationalRules.CONVERTERS.stream(),
              Stream.of(OverRules.CONVERTER, JoinRules.JOIN_CONVERTER))
          .toList();

  /** Convert every node that has a columnar form, Calcite's own too. */
  public static final List<RelOptRule> CONVERTERS =
      ImmutableList.<RelOptRule>builder().addAll(OWN_CONVERTERS).addAll(STOCK_CONVERTERS).build();

  /** Made only for a host, which Lockstep's own first query should not wait for. */
  private static final class ForHosts {
    static final List<RelOptRule> TABLES =
        ImmutableList.<RelOptRule>builder()
            .addAll(SCANS)
            .add(ScanRules.CONVERTER, ColumnarToEnumerableConverter.RULE)
            .build();

    /** A host's own nodes keep Calcite's meaning, so they stay with Calcite wherever they can. */
    static final List<RelOptRule> NODES =
        ImmutableList.<RelOptRule>builder()
            .addAll(TABLES)
            .addAll(LOGICAL)
            .add(JoinRules.AGGREGATE_INTO_WINDOW_JOIN)
            .addAll(OWN_CONVERTERS)
            .addAll(STOCK_CONVERTERS.stream().map(ColumnarConverterRule::onlyWhereNeeded).toList())
            .build();
  }

  /** For {@link java.util.ServiceLoader}. */
  public PlannerRuleSets() {}

  @Override
  public void addForNodes(RelOptPlanner planner) {
    CalciteVersion.check();
    ForHosts.NODES.forEach(planner::addRule);
  }

  @Override
  public void addForTables(RelOptPlanner planner) {
    CalciteVersion.check();
    ForHosts.TABLES.forEach(planner::addRule);
  }
}
