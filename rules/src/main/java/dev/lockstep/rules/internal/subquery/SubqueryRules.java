package dev.lockstep.rules.internal.subquery;

import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.PlanRule;
import dev.lockstep.rules.internal.relational.Filters;
import java.util.List;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalCorrelate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalRepeatUnion;
import org.jspecify.annotations.Nullable;

/**
 * The planner's rules for correlation and recursion. They bind values that only columnar nodes can
 * read, so they serve only a plan that becomes columnar as a whole. Under Volcano, Calcite's own
 * nodes correlate and recurse.
 */
public final class SubqueryRules {
  public static final List<RelOptRule> BINDINGS =
      List.of(
          PlanRule.of("CorrelateBindRule", LogicalCorrelate.class, ColumnarCorrelate::of),
          PlanRule.of("RecursionRule", LogicalRepeatUnion.class, ColumnarRecursion::of),
          PlanRule.of("WorkTableRule", TableScan.class, ColumnarWorkTable::of));

  public static final List<RelOptRule> SIMPLIFICATIONS =
      List.of(
          PlanRule.of("CorrelateLookupRule", LogicalFilter.class, ColumnarLookup::insert),
          Filters.rule("FilterIntoCorrelateRule", ColumnarCorrelate.class, SubqueryRules::push));

  public static final List<ColumnTrimmer.Trimming<?>> TRIMMINGS =
      List.of(
          new ColumnTrimmer.Trimming<>(ColumnarCorrelate.class, ColumnarCorrelate::trim),
          new ColumnTrimmer.Trimming<>(ColumnarTieOrder.class, ColumnarTieOrder::trim),
          new ColumnTrimmer.Trimming<>(ColumnarLookup.class, ColumnarLookup::trim));

  private SubqueryRules() {}

  private static @Nullable RelNode push(LogicalFilter filter, ColumnarCorrelate correlate) {
    int width = correlate.getLeft().getRowType().getFieldCount();
    return Filters.intoFirstInput(filter, correlate, width, column -> column);
  }
}
