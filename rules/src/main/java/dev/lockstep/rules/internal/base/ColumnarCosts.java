package dev.lockstep.rules.internal.base;

import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.type.Types;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.sql.SqlOperator;
import org.jspecify.annotations.Nullable;

/**
 * What columnar nodes cost under Volcano, which compares only row counts. The factors express who
 * should run a step: a database first, then Lockstep if the rows are in batches already, then
 * Calcite. Calcite's JDBC nodes cost at most 0.9 of its Enumerable ones.
 */
public final class ColumnarCosts {
  /** For each row that changes between batches and arrays. */
  public static final double CONVERTED_ROW = 0.01;

  private static final double USUAL = 0.999;
  private static final double ONLY_CHOICE = 0.001;

  private ColumnarCosts() {}

  /** Returns the cost of a node that Calcite has too, given what Calcite's own would cost. */
  public static @Nullable RelOptCost relative(RelNode node, @Nullable RelOptCost stock) {
    return stock == null ? null : stock.multiplyBy(needsLockstep(node) ? ONLY_CHOICE : USUAL);
  }

  /**
   * Returns what it costs a node of our own to take in an input, which rewards dropping columns.
   */
  public static double cells(RelNode input, RelMetadataQuery metadata) {
    return 2 * metadata.getRowCount(input) * (1 + input.getRowType().getFieldCount());
  }

  public static RelOptCost ofRows(RelOptPlanner planner, double rows) {
    return planner.getCostFactory().makeCost(rows, rows, 0);
  }

  /** Returns whether a node calls one of our functions, or sees times finer than milliseconds. */
  static boolean needsLockstep(RelNode node) {
    return (node instanceof Aggregate aggregate
            && aggregate.getAggCallList().stream().anyMatch(call -> isOurs(call.getAggregation())))
        || Nodes.anyExpression(
            node, part -> part instanceof RexCall call && isOurs(call.getOperator()))
        || node.getInputs().stream().anyMatch(ColumnarCosts::hasFineTimes);
  }

  private static boolean isOurs(SqlOperator operator) {
    return operator.getClass().getName().startsWith("dev.lockstep.rel.");
  }

  private static boolean hasFineTimes(RelNode node) {
    return Types.ofFields(node.getRowType()).stream()
        .anyMatch(type -> type.kind() == Type.Kind.TIMESTAMP && type.precision() > 3);
  }
}
