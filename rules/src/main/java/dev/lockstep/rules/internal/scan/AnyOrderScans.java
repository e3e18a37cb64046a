package dev.lockstep.rules.internal.scan;

import dev.lockstep.rules.internal.base.Nodes;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.sql.SqlAggFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/**
 * Finds the scans of files whose rows only go into totals. Nobody need then read a file's times to
 * learn whether they ascend, nor merge files that overlap.
 */
public final class AnyOrderScans {
  private static final Set<SqlAggFunction> TOTALS =
      Set.of(
          SqlStdOperatorTable.COUNT,
          SqlStdOperatorTable.MIN,
          SqlStdOperatorTable.MAX,
          SqlStdOperatorTable.SUM,
          SqlStdOperatorTable.SUM0,
          SqlStdOperatorTable.AVG);

  private AnyOrderScans() {}

  /** Returns a logical plan in which those scans promise no order. */
  public static RelNode mark(RelNode plan) {
    return mark(plan, false);
  }

  private static RelNode mark(RelNode node, boolean anyOrder) {
    if (node instanceof LogicalTableScan scan) {
      return anyOrder ? Objects.requireNonNullElse(ColumnarScan.inAnyOrder(scan), node) : node;
    }
    boolean rowByRow =
        node instanceof LogicalFilter
            || (node instanceof LogicalProject project && !project.containsOver());
    boolean below =
        node instanceof LogicalAggregate aggregate ? isTotals(aggregate) : anyOrder && rowByRow;
    return Nodes.mapInputs(node, input -> mark(input, below));
  }

  private static boolean isTotals(LogicalAggregate aggregate) {
    return aggregate.getGroupCount() == 0
        && aggregate.getAggCallList().stream()
            .allMatch(call -> TOTALS.contains(call.getAggregation()) && !call.hasCollation());
  }
}
