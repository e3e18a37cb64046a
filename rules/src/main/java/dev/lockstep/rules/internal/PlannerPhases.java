package dev.lockstep.rules.internal;

import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.HepRuns;
import dev.lockstep.rules.internal.fallback.FallbackRules;
import dev.lockstep.rules.internal.join.JoinOrder;
import dev.lockstep.rules.internal.join.JoinRules;
import dev.lockstep.rules.internal.over.OverRules;
import dev.lockstep.rules.internal.relational.RelationalRules;
import dev.lockstep.rules.internal.relational.RelationalTrimming;
import dev.lockstep.rules.internal.scan.AnyOrderScans;
import dev.lockstep.rules.internal.scan.ScanRules;
import dev.lockstep.rules.internal.subquery.SubqueryRules;
import dev.lockstep.rules.internal.subquery.TimeSubqueries;
import dev.lockstep.rules.internal.window.WindowRules;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.plan.hep.HepProgramBuilder;
import org.apache.calcite.rel.RelNode;

/**
 * The order in which the rules turn a whole logical plan into a columnar one. Each phase runs its
 * rules under Hep until none fires. There is no search, so plans are predictable and quick to make.
 */
public final class PlannerPhases {
  private static final PlannerPhases ALL = new PlannerPhases(true);
  private static final PlannerPhases REQUIRED = new PlannerPhases(false);

  private static final ColumnTrimmer TRIMMER =
      new ColumnTrimmer(
          Stream.of(
                  RelationalTrimming.ALL,
                  JoinRules.TRIMMINGS,
                  WindowRules.TRIMMINGS,
                  SubqueryRules.TRIMMINGS)
              .flatMap(List::stream)
              .toList());

  private final boolean withOptional;
  private final Set<RelOptRule> rules = new LinkedHashSet<>();
  private final HepProgram filters;
  private final HepProgram joins;
  private final HepProgram physical;

  private PlannerPhases(boolean withOptional) {
    this.withOptional = withOptional;
    this.filters =
        program(
            phase(
                SubqueryRules.BINDINGS,
                FallbackRules.PREPARATIONS,
                RelationalRules.EXPANSIONS,
                List.of(JoinRules.ASOF_JOIN_TO_TIME_JOIN, JoinRules.JOIN_TO_TIME_JOIN),
                optional(SubqueryRules.SIMPLIFICATIONS),
                optional(
                    JoinRules.FILTER_INTO_TIME_JOIN,
                    JoinRules.CONDITION_INTO_INPUTS,
                    JoinRules.LEFT_TO_ANTI,
                    JoinRules.FILTER_PAST_OFFSETS,
                    WindowRules.FILTER_INTO_ROW_PATTERN,
                    WindowRules.FILTER_INTO_WINDOW,
                    OverRules.FILTER_PAST_OVER),
                optional(RelationalRules.SIMPLIFICATIONS)));
    this.joins =
        program(
            phase(
                optional(JoinRules.SPLIT),
                List.of(JoinRules.TIME_EQUALITY_TO_MERGE),
                optional(
                    JoinRules.TIME_RANGE_TO_MERGE,
                    JoinRules.TIME_OFFSET_INTO_JOIN,
                    JoinRules.SECOND_BOUND_TO_TOLERANCE),
                List.of(JoinRules.TIME_TRUNCATE_INTO_JOIN, JoinRules.EQUALITY_TO_KEY),
                optional(JoinRules.SMALLER_INPUT_TO_TABLE)),
            optional(JoinRules.DERIVE_PROBE_FILTER));
    this.physical =
        program(
            phase(
                optional(OverRules.LATEST_ROWS),
                List.of(ScanRules.FOREIGN_SCAN),
                optional(RelationalRules.PROJECT_MERGE, JoinRules.AGGREGATE_INTO_WINDOW_JOIN)),
            phase(
                List.of(ScanRules.PROJECT_INTO_SCAN),
                optional(
                    RelationalRules.PROJECT_MERGE,
                    JoinRules.PROJECT_INTO_JOIN,
                    ScanRules.FILTER_INTO_SCAN,
                    ScanRules.PROJECT_FILTER_INTO_SCAN)),
            phase(
                optional(WindowRules.BINNED_AGGREGATE),
                PlannerRuleSets.CONVERTERS,
                List.of(FallbackRules.CONVERTER)),
            optional(ScanRules.SORT_INTO_FOREIGN_SCAN));
  }

  /** Returns the phases, with or without the rules that only save work. */
  public static PlannerPhases of(boolean withOptional) {
    return withOptional ? ALL : REQUIRED;
  }

  /** Returns every rule that some phase runs. */
  public Set<RelOptRule> rules() {
    return Collections.unmodifiableSet(rules);
  }

  /** Returns a logical plan without the columns that nothing reads. */
  public static RelNode trim(RelNode plan) {
    return TRIMMER.trim(plan, ColumnTrimmer.allColumns(plan)).node();
  }

  /**
   * Returns the columnar form of a plan that has no subqueries in its expressions.
   *
   * @param checkCancelled throws if planning should stop
   */
  public ColumnarRel run(RelNode plan, Runnable checkCancelled) {
    RelNode node =
        HepRuns.run(
            filters, withOptional ? TimeSubqueries.rewrite(plan, true) : plan, checkCancelled);
    RelNode reordered = withOptional ? JoinOrder.choose(node, checkCancelled) : node;
    if (reordered != node) {
      node = HepRuns.run(filters, reordered, checkCancelled);
    }
    node = HepRuns.run(joins, node, checkCancelled);
    return (ColumnarRel)
        HepRuns.run(
            physical, withOptional ? AnyOrderScans.mark(trim(node)) : trim(node), checkCancelled);
  }

  private List<RelOptRule> optional(RelOptRule... rules) {
    return optional(List.of(rules));
  }

  private List<RelOptRule> optional(List<RelOptRule> rules) {
    return withOptional ? rules : List.of();
  }

  /** Within a phase, earlier rules are tried on a node first. */
  @SafeVarargs
  private static List<RelOptRule> phase(List<? extends RelOptRule>... groups) {
    List<RelOptRule> rules = new ArrayList<>();
    for (List<? extends RelOptRule> group : groups) {
      rules.addAll(group);
    }
    return rules;
  }

  @SafeVarargs
  private HepProgram program(List<RelOptRule>... phases) {
    HepProgramBuilder program = HepRuns.program();
    for (List<RelOptRule> phase : phases) {
      program.addRuleCollection(phase);
      rules.addAll(phase);
    }
    return program.build();
  }
}
