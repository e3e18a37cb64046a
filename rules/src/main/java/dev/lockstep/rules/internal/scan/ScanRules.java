package dev.lockstep.rules.internal.scan;

import dev.lockstep.rules.internal.base.ColumnarConverterRule;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.ColumnarSort;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import dev.lockstep.rules.internal.base.PlanRule;
import dev.lockstep.rules.internal.base.Trimmed;
import dev.lockstep.rules.internal.relational.Monotony;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** The planner's rules for table scans. */
public final class ScanRules {
  /** Reads a Lockstep table in batches. */
  public static final ColumnarConverterRule CONVERTER =
      ColumnarConverterRule.of("ColumnarScanRule", LogicalTableScan.class, ColumnarScan::of);

  /** Tells a scan the time range, keys and partitions that the filter above it needs. */
  public static final RelOptRule FILTER_INTO_SCAN =
      PlanRule.of("FilterIntoScanRule", LogicalFilter.class, TableScan.class, ScanRules::restrict);

  /** Makes a scan read only the columns of the projection above it. */
  public static final RelOptRule PROJECT_INTO_SCAN =
      PlanRule.of(
          "ProjectIntoScanRule",
          LogicalProject.class,
          TableScan.class,
          (project, scan) -> narrow(project, List.of(), scan));

  /** The same, with a filter between the two, which the scan is also told. */
  public static final RelOptRule PROJECT_FILTER_INTO_SCAN =
      PlanRule.of(
          "ProjectFilterIntoScanRule",
          project ->
              project
                  .operand(LogicalProject.class)
                  .oneInput(
                      filter ->
                          filter
                              .operand(LogicalFilter.class)
                              .predicate(node -> node.getVariablesSet().isEmpty())
                              .oneInput(scan -> scan.operand(TableScan.class).noInputs())),
          call -> narrow(call.rel(0), Nodes.conjuncts(call.rel(1)), call.rel(2)));

  /**
   * Wraps another adapter's table, for a plan that becomes columnar as a whole. Under Volcano, that
   * adapter's own rules take the filters, projections and sorts above it.
   */
  public static final RelOptRule FOREIGN_SCAN =
      PlanRule.of("ColumnarForeignScanRule", TableScan.class, ColumnarForeignScan::of);

  /** Leaves a sort to the other adapter's table below it, if that can sort. */
  public static final RelOptRule SORT_INTO_FOREIGN_SCAN =
      PlanRule.of(
          "SortIntoForeignScanRule",
          ColumnarSort.class,
          ColumnarRel.class,
          ScanRules::sortAtSource);

  private ScanRules() {}

  private static @Nullable PushableScan pushable(TableScan scan) {
    return scan instanceof PushableScan pushable ? pushable : ColumnarScan.of(scan);
  }

  private static @Nullable RelNode restrict(LogicalFilter filter, TableScan scan) {
    PushableScan pushable = pushable(scan);
    return pushable == null || !filter.getVariablesSet().isEmpty()
        ? null
        : pushable.filter(Nodes.conjuncts(filter));
  }

  private static @Nullable RelNode narrow(
      LogicalProject project, List<RexNode> conjuncts, TableScan scan) {
    ImmutableBitSet read =
        RelOptUtil.InputFinder.bits(project.getProjects(), null)
            .union(RelOptUtil.InputFinder.bits(conjuncts, null));
    if (read.cardinality() == scan.getRowType().getFieldCount()
        || !project.getVariablesSet().isEmpty()) {
      return null;
    }
    PushableScan narrowed =
        scan instanceof PushableScan whole
            ? whole.select(read.asList())
            : ColumnarScan.ofColumns(scan, read.asList());
    if (narrowed == null) {
      return null;
    }
    List<RexNode> moved = conjuncts.stream().map(part -> Trimmed.renumber(part, read)).toList();
    RelNode rows =
        Objects.requireNonNullElseGet(narrowed.filter(moved), () -> Nodes.filter(narrowed, moved));
    List<RexNode> expressions =
        project.getProjects().stream().map(part -> Trimmed.renumber(part, read)).toList();
    boolean isPlain =
        RexUtil.isIdentity(expressions, rows.getRowType())
            && rows.getRowType().getFieldNames().equals(project.getRowType().getFieldNames());
    return isPlain
        ? rows
        : LogicalProject.create(rows, List.of(), expressions, project.getRowType(), Set.of());
  }

  private static @Nullable RelNode sortAtSource(ColumnarSort sort, RelNode input) {
    RelNode ordered = sort.sorts() ? ordered(input, sort.collation) : null;
    if (ordered == null || !Orders.satisfies(ordered, sort.collation)) {
      return null;
    }
    return sort.isEnforcer() ? ordered : sort.copy(sort.getTraitSet(), List.of(ordered));
  }

  /** Returns filters and projections over a foreign scan that has taken an order, or null. */
  private static @Nullable RelNode ordered(RelNode node, RelCollation order) {
    if (node instanceof ColumnarForeignScan scan) {
      return scan.sorted(order);
    }
    if (!(node instanceof ColumnarRel) || !(node instanceof Filter || node instanceof Project)) {
      return null;
    }
    List<RelFieldCollation> keys = new ArrayList<>();
    for (RelFieldCollation key : order.getFieldCollations()) {
      int column =
          node instanceof Project project
              ? Monotony.passedColumn(project.getProjects().get(key.getFieldIndex()))
              : key.getFieldIndex();
      if (column < 0) {
        return null;
      }
      keys.add(key.withFieldIndex(column));
    }
    RelNode input = ordered(Nodes.input(node, 0), RelCollations.of(keys));
    return input == null ? null : node.copy(node.getTraitSet(), List.of(input));
  }
}
