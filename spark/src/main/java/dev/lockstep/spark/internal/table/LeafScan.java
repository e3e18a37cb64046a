package dev.lockstep.spark.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Alias;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.NamedExpression;
import org.apache.spark.sql.execution.ColumnarToRowExec;
import org.apache.spark.sql.execution.FilterExec;
import org.apache.spark.sql.execution.InputAdapter;
import org.apache.spark.sql.execution.ProjectExec;
import org.apache.spark.sql.execution.SparkPlan;
import org.apache.spark.sql.execution.WholeStageCodegenExec;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/**
 * The scan at the bottom of one of Spark's plans.
 *
 * @param columns for each column of the plan, the scan's column that it copies, or -1
 */
public record LeafScan(SparkPlan scan, List<Integer> columns) {
  /** Returns the scan if the rest of a plan only projects and filters, else null. */
  static @Nullable LeafScan beneath(SparkPlan plan) {
    if (plan instanceof WholeStageCodegenExec
        || plan instanceof InputAdapter
        || plan instanceof ColumnarToRowExec
        || plan instanceof FilterExec) {
      return beneath(plan.children().head());
    }
    if (plan instanceof ProjectExec project) {
      LeafScan input = beneath(project.child());
      return input == null ? null : input.through(project);
    }
    return plan.children().isEmpty()
        ? new LeafScan(plan, IntStream.range(0, plan.output().size()).boxed().toList())
        : null;
  }

  private LeafScan through(ProjectExec project) {
    List<ExprId> names =
        CollectionConverters.asJava(project.child().output()).stream()
            .map(Attribute::exprId)
            .toList();
    List<Integer> picked = new ArrayList<>();
    for (NamedExpression item : CollectionConverters.asJava(project.projectList())) {
      Object value = item instanceof Alias alias ? alias.child() : item;
      picked.add(
          value instanceof Attribute column ? columns.get(names.indexOf(column.exprId())) : -1);
    }
    return new LeafScan(scan, picked);
  }

  /**
   * Returns whether the scan has every column as a vector, as those of Parquet and ORC may. Copying
   * these is several times as fast as having Spark make rows of them.
   */
  boolean givesVectors() {
    return scan.supportsColumnar() && !columns.contains(-1);
  }
}
