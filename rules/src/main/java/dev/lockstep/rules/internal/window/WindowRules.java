package dev.lockstep.rules.internal.window;

import dev.lockstep.rel.LogicalPartitionLimit;
import dev.lockstep.rel.LogicalTimeWindow;
import dev.lockstep.rel.SeriesRel;
import dev.lockstep.rel.WindowClause;
import dev.lockstep.rules.internal.Phase;
import dev.lockstep.rules.internal.RuleBook;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.PlanRule;
import dev.lockstep.rules.internal.base.Trimmed;
import dev.lockstep.rules.internal.relational.Filters;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.util.ImmutableBitSet;
import org.apache.calcite.util.mapping.Mappings;
import org.jspecify.annotations.Nullable;

/** The planner's rules for time windows and time-series functions. */
public final class WindowRules {
  private WindowRules() {}

  public static void register(RuleBook book) {

    book.trimming(LogicalTimeWindow.class, WindowRules::trimWindow);
    book.trimming(LogicalPartitionLimit.class, WindowRules::trimLimit);
    book.optional(
        Phase.LOGICAL,
        PlanRule.of("FilterPartitionsRule", LogicalFilter.class, WindowRules::filterPartitions));
    book.optional(
        Phase.CONVERSION,
        PlanRule.of("BinnedAggregateRule", LogicalAggregate.class, BinnedAggregates::asWindow));
    book.require(
        Phase.CONVERSION, PlanRule.of("ColumnarSeriesRule", SeriesRel.class, ColumnarSeries::new));
  }

  /** A condition on the keys of a window keeps or drops whole partitions, so it can run first. */
  private static @Nullable RelNode filterPartitions(LogicalFilter filter) {
    return filter.getInput() instanceof LogicalTimeWindow window
            && !(window.clause() instanceof WindowClause.Interval grid && grid.startsAtFirstRow())
        ? Filters.intoFirstInput(filter, window.keys().size(), window.keys()::get)
        : null;
  }

  /** Drops the calls that nothing reads, and then the input columns that the rest do not. */
  private static Trimmed trimWindow(LogicalTimeWindow window, ImmutableBitSet needed) {
    int firstCall = window.getRowType().getFieldCount() - window.calls().size();
    ImmutableBitSet kept = needed.union(ImmutableBitSet.range(firstCall));
    List<AggregateCall> calls = new ArrayList<>();
    ImmutableBitSet.Builder read = ImmutableBitSet.builder().set(window.order());
    read.addAll(window.keys()).addAll(window.triggers());
    for (int column : kept.except(ImmutableBitSet.range(firstCall))) {
      AggregateCall call = window.calls().get(column - firstCall);
      calls.add(call);
      read.addAll(call.getArgList()).addAll(call.getCollation().getKeys());
      if (call.hasFilter()) {
        read.set(call.filterArg);
      }
    }
    Trimmed input = ColumnTrimmer.trim(window.getInput(), read.build());
    Mappings.TargetMapping places =
        Mappings.target(input.kept().asList(), window.getInput().getRowType().getFieldCount());
    return new Trimmed(
        new LogicalTimeWindow(
            input.node(),
            window.keys().stream().map(input::column).toList(),
            input.column(window.order()),
            window.clause(),
            window.triggers().stream().map(input::column).toList(),
            window.origin(),
            calls.stream().map(call -> call.transform(places)).toList()),
        kept);
  }

  private static Trimmed trimLimit(LogicalPartitionLimit limit, ImmutableBitSet needed) {
    Trimmed input =
        ColumnTrimmer.trim(limit.getInput(), needed.union(ImmutableBitSet.of(limit.keys())));
    List<Integer> keys = limit.keys().stream().map(input::column).toList();
    return new Trimmed(new LogicalPartitionLimit(input.node(), keys, limit.counts()), input.kept());
  }
}
