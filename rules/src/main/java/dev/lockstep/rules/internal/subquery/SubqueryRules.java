package dev.lockstep.rules.internal.subquery;

import static dev.lockstep.rules.internal.Phase.CONVERSION;
import static dev.lockstep.rules.internal.Phase.LOGICAL;

import dev.lockstep.rules.internal.RuleBook;
import dev.lockstep.rules.internal.base.PlanRule;
import dev.lockstep.rules.internal.relational.Filters;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalCorrelate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalRepeatUnion;
import org.jspecify.annotations.Nullable;

/**
 * The planner's rules for correlation and recursion. A correlated subquery is not rewritten as a
 * join, where NULLs, counts and limits are easily got wrong: it runs for each distinct outer value,
 * and finds its rows through an index.
 */
public final class SubqueryRules {
  private SubqueryRules() {}

  public static void register(RuleBook book) {
    book.require(
        LOGICAL, PlanRule.of("CorrelateBind", LogicalCorrelate.class, ColumnarCorrelate::of));
    book.optional(
        LOGICAL, PlanRule.of("CorrelateLookup", LogicalFilter.class, ColumnarLookup::insert));
    book.optional(
        LOGICAL, PlanRule.of("FilterIntoCorrelate", LogicalFilter.class, SubqueryRules::push));
    book.require(
        LOGICAL, PlanRule.of("Recursion", LogicalRepeatUnion.class, ColumnarRecursion::of));
    book.require(CONVERSION, PlanRule.of("WorkTable", TableScan.class, ColumnarWorkTable::of));

    book.trimming(ColumnarCorrelate.class, ColumnarCorrelate::trim);
    book.trimming(ColumnarLookup.class, ColumnarLookup::trim);
  }

  private static @Nullable RelNode push(LogicalFilter filter) {
    return filter.getInput() instanceof ColumnarCorrelate correlate
        ? Filters.intoFirstInput(
            filter, correlate.getLeft().getRowType().getFieldCount(), column -> column)
        : null;
  }
}
