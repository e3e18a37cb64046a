package dev.lockstep.rules.internal.scan;

import dev.lockstep.adapter.internal.catalog.SourceTable;
import dev.lockstep.rules.internal.Phase;
import dev.lockstep.rules.internal.RuleBook;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.PlanRule;
import dev.lockstep.rules.internal.base.Trimmed;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** The planner's rules for table scans. */
public final class ScanRules {
  /** Reads a Lockstep table in batches. */
  public static final RelOptRule SCAN =
      PlanRule.of(
          "ColumnarScanRule",
          LogicalTableScan.class,
          scan -> convert(scan, ColumnTrimmer.allColumns(scan)));

  /** Tells a scan the time range, keys and partitions that the filter above it needs. */
  public static final RelOptRule FILTER_INTO_SCAN =
      PlanRule.of("FilterIntoScanRule", LogicalFilter.class, ScanRules::restrict);

  private ScanRules() {}

  public static void register(RuleBook book) {
    book.trimming(LogicalTableScan.class, ScanRules::trim);
    book.optional(Phase.FUSION, FILTER_INTO_SCAN);
    book.require(Phase.CONVERSION, SCAN);
  }

  private static @Nullable Trimmed trim(LogicalTableScan scan, ImmutableBitSet needed) {
    ColumnarScan trimmed = convert(scan, needed);
    return trimmed == null ? null : new Trimmed(trimmed, needed);
  }

  private static @Nullable ColumnarScan convert(LogicalTableScan scan, ImmutableBitSet columns) {
    SourceTable table = scan.getTable().unwrap(SourceTable.class);
    return table == null
        ? null
        : new ColumnarScan(scan, table, columns.asList(), ScanConditions.NONE);
  }

  private static @Nullable RelNode restrict(LogicalFilter filter) {
    if (!(filter.getInput() instanceof ColumnarScan scan) || scan.isRestricted()) {
      return null;
    }
    ScanConditions.Split split = ScanConditions.split(filter.getCondition(), scan);
    return split.pushed().isEmpty()
        ? null
        : Nodes.filter(scan.restrict(split.pushed()), split.remaining());
  }
}
