package dev.lockstep.rules.internal.window;

import dev.lockstep.dialect.internal.window.LogicalPartitionLimit;
import dev.lockstep.dialect.internal.window.LogicalTimeWindow;
import dev.lockstep.dialect.internal.window.SeriesRel;
import dev.lockstep.dialect.internal.window.WindowClause;
import dev.lockstep.rules.internal.ColumnTrimmer;
import dev.lockstep.rules.internal.Phase;
import dev.lockstep.rules.internal.PlanRule;
import dev.lockstep.rules.internal.RuleBook;
import dev.lockstep.rules.internal.Trimmed;
import dev.lockstep.rules.internal.relational.Filters;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** The planner's rules for time windows and time-series functions. */
public final class WindowRules {
  private WindowRules() {}

  public static void register(RuleBook book) {
    book.aggregates(SeriesFunctions::aggregate);
    book.trimming(LogicalPartitionLimit.class, WindowRules::trim);
    book.optional(
        Phase.LOGICAL,
        PlanRule.of("FilterPartitionsRule", LogicalFilter.class, WindowRules::filterPartitions));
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

  /** The other nodes sit on a projection of just what they need. */
  private static Trimmed trim(LogicalPartitionLimit limit, ImmutableBitSet needed) {
    Trimmed input =
        ColumnTrimmer.trim(limit.getInput(), needed.union(ImmutableBitSet.of(limit.keys())));
    List<Integer> keys = limit.keys().stream().map(input::column).toList();
    return new Trimmed(new LogicalPartitionLimit(input.node(), keys, limit.counts()), input.kept());
  }
}
