package dev.lockstep.rules.internal.window;

import dev.lockstep.rel.LogicalPartitionLimit;
import dev.lockstep.rel.LogicalRowPattern;
import dev.lockstep.rel.LogicalTimeWindow;
import dev.lockstep.rel.SeriesRel;
import dev.lockstep.rel.WindowClause;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.ColumnarConverterRule;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.PlanRule;
import dev.lockstep.rules.internal.base.Trimmed;
import dev.lockstep.rules.internal.relational.Filters;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.mapping.Mappings;
import org.jspecify.annotations.Nullable;

/** The planner's rules for time windows and time-series functions. */
public final class WindowRules {
  public static final RelOptRule FILTER_INTO_WINDOW =
      Filters.rule(
          "FilterIntoTimeWindowRule", LogicalTimeWindow.class, WindowRules::filterPartitions);

  public static final RelOptRule FILTER_INTO_ROW_PATTERN =
      Filters.rule(
          "FilterIntoRowPatternRule", LogicalRowPattern.class, RowPatterns::filterPartitions);

  /** Gives a window only the columns that it reads. */
  public static final RelOptRule WINDOW_INPUT_TRIM =
      PlanRule.of("TimeWindowInputTrimRule", LogicalTimeWindow.class, WindowRules::trimInput);

  public static final RelOptRule BINNED_AGGREGATE =
      PlanRule.of(
          "BinnedAggregateRule", LogicalAggregate.class, Project.class, BinnedAggregates::asWindow);

  public static final ColumnarConverterRule CONVERTER =
      ColumnarConverterRule.of(
          "ColumnarSeriesRule",
          SeriesRel.class,
          node -> new ColumnarSeries(Nodes.draft(node), node));

  public static final List<ColumnTrimmer.Trimming<?>> TRIMMINGS =
      List.of(
          new ColumnTrimmer.Trimming<>(
              LogicalTimeWindow.class,
              (window, needed, inputs) -> trimWindow(window, needed, inputs::trim)),
          new ColumnTrimmer.Trimming<>(LogicalRowPattern.class, RowPatterns::trim),
          new ColumnTrimmer.Trimming<>(LogicalPartitionLimit.class, WindowRules::trimLimit));

  private WindowRules() {}

  private static @Nullable RelNode trimInput(LogicalTimeWindow window) {
    RelNode trimmed =
        trimWindow(window, ColumnTrimmer.allColumns(window), Trimmed::selecting).node();
    return trimmed.getInput(0) == window.getInput() ? null : trimmed;
  }

  /** A condition on the keys of a window keeps or drops whole partitions, so it can run first. */
  private static @Nullable RelNode filterPartitions(
      LogicalFilter filter, LogicalTimeWindow window) {
    return !(window.clause() instanceof WindowClause.Interval grid && grid.startsAtFirstRow())
        ? Filters.intoFirstInput(filter, window, window.keys().size(), window.keys()::get)
        : null;
  }

  /** Drops the calls that nothing reads, and then the input columns that the rest do not. */
  private static Trimmed trimWindow(
      LogicalTimeWindow window,
      ImmutableBitSet needed,
      BiFunction<RelNode, ImmutableBitSet, Trimmed> inputs) {
    int firstCall = window.getRowType().getFieldCount() - window.calls().size();
    ImmutableBitSet kept = needed.union(ImmutableBitSet.range(firstCall));
    List<AggregateCall> calls = new ArrayList<>();
    ImmutableBitSet.Builder read = ImmutableBitSet.builder().set(window.timeColumn());
    read.addAll(window.keys()).addAll(window.triggers());
    for (int column : kept.except(ImmutableBitSet.range(firstCall))) {
      AggregateCall call = window.calls().get(column - firstCall);
      calls.add(call);
      read.addAll(call.getArgList()).addAll(call.getCollation().getKeys());
      if (call.hasFilter()) {
        read.set(call.filterArg);
      }
    }
    Trimmed input = inputs.apply(window.getInput(), read.build());
    Mappings.TargetMapping places =
        Mappings.target(input.kept().asList(), window.getInput().getRowType().getFieldCount());
    return new Trimmed(
        LogicalTimeWindow.create(
            input.node(),
            window.keys().stream().map(input::column).toList(),
            input.column(window.timeColumn()),
            window.clause(),
            window.triggers().stream().map(input::column).toList(),
            window.origin(),
            calls.stream().map(call -> call.transform(places)).toList()),
        kept);
  }

  private static Trimmed trimLimit(
      LogicalPartitionLimit limit, ImmutableBitSet needed, ColumnTrimmer inputs) {
    Trimmed input = inputs.trim(limit.getInput(), needed.union(ImmutableBitSet.of(limit.keys())));
    List<Integer> keys = limit.keys().stream().map(input::column).toList();
    return new Trimmed(
        LogicalPartitionLimit.create(input.node(), keys, limit.counts()), input.kept());
  }
}
