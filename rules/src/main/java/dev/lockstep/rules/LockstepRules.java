package dev.lockstep.rules;

import com.google.common.collect.ImmutableList;
import dev.lockstep.rules.internal.ColumnarToEnumerableConverter;
import dev.lockstep.rules.internal.PlannerRuleSets;
import dev.lockstep.rules.internal.base.EnumerableToColumnarConverter;
import dev.lockstep.rules.internal.join.JoinRules;
import dev.lockstep.rules.internal.relational.RelationalRules;
import dev.lockstep.rules.internal.scan.ScanRules;
import dev.lockstep.rules.internal.window.WindowRules;
import java.util.List;
import org.apache.calcite.plan.RelOptRule;

/**
 * Lockstep's planner rules. Each is a {@link RelRule}, and fires under Hep and under Volcano.
 *
 * <p>A Volcano planner needs none of them added: Lockstep's nodes and tables bring the rules for
 * themselves, and leave Calcite's nodes to Calcite unless those call Lockstep's functions or see
 * times finer than milliseconds. {@link #CONVERTER_RULES} let Lockstep run Calcite's nodes too.
 */
public final class LockstepRules {
  /** Moves a filter below a time join, where that cannot change which rows the join picks. */
  public static final RelOptRule FILTER_INTO_TIME_JOIN = JoinRules.FILTER_INTO_TIME_JOIN;

  /** Drops, below a time join, the columns that neither it nor the projection above it reads. */
  public static final RelOptRule PROJECT_TIME_JOIN_TRANSPOSE =
      JoinRules.PROJECT_TIME_JOIN_TRANSPOSE;

  /** Moves TIMETRUNCATE from a time join's inputs into the join, which then merges raw times. */
  public static final RelOptRule TIME_TRUNCATE_INTO_JOIN = JoinRules.TIME_TRUNCATE_INTO_JOIN;

  /** Filters the probe's table by the keys and times that follow from the driver's filter. */
  public static final RelOptRule DERIVE_PROBE_FILTER = JoinRules.DERIVE_PROBE_FILTER;

  /** Replaces Calcite's {@code LogicalAsofJoin}, which takes quadratic time, by a time join. */
  public static final RelOptRule ASOF_JOIN_TO_TIME_JOIN = JoinRules.ASOF_JOIN_TO_TIME_JOIN;

  /** Converts a time join to a merge, which requires both inputs in order of time. */
  public static final RelOptRule TIME_JOIN_CONVERTER = JoinRules.TIME_JOIN_CONVERTER;

  /** Converts time windows, FILL and Lockstep's other nodes with one input. */
  public static final RelOptRule SERIES_CONVERTER = WindowRules.CONVERTER;

  /** Converts the scan of a Lockstep table. */
  public static final RelOptRule TABLE_SCAN_CONVERTER = ScanRules.CONVERTER;

  /** Converts from the {@link LockstepConvention} to the Enumerable one. */
  public static final RelOptRule TO_ENUMERABLE = ColumnarToEnumerableConverter.RULE;

  /** Converts from the Enumerable convention to the {@link LockstepConvention}. */
  public static final RelOptRule FROM_ENUMERABLE = EnumerableToColumnarConverter.RULE;

  /** The rules that rewrite logical nodes as logical nodes, in the order in which to try them. */
  public static final List<RelOptRule> LOGICAL_RULES =
      ImmutableList.<RelOptRule>builder()
          .add(ASOF_JOIN_TO_TIME_JOIN)
          .addAll(PlannerRuleSets.LOGICAL)
          .build();

  /**
   * The rules that convert to the {@link LockstepConvention} and back: Lockstep's nodes and tables,
   * and Calcite's filters, projections, aggregates, joins, sorts, set operations and values.
   */
  public static final List<RelOptRule> CONVERTER_RULES =
      ImmutableList.<RelOptRule>builder()
          .addAll(RelationalRules.EXPANSIONS)
          .add(JoinRules.AGGREGATE_INTO_WINDOW_JOIN, WindowRules.BINNED_AGGREGATE)
          .addAll(PlannerRuleSets.SCANS)
          .addAll(PlannerRuleSets.CONVERTERS)
          .add(TO_ENUMERABLE, FROM_ENUMERABLE)
          .build();

  /** The logical rules, and then the converter rules. */
  public static final List<RelOptRule> ALL_RULES =
      ImmutableList.<RelOptRule>builder().addAll(LOGICAL_RULES).addAll(CONVERTER_RULES).build();

  private LockstepRules() {}
}
