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
 * A scan of Spark's that gives vectors, as those of Parquet and ORC do. Copying these is several
 * times as fast as having Spark make rows of them.
 *
 * @param columns which of the scan's columns are wanted
 */
record VectorScan(SparkPlan scan, List<Integer> columns) {
  /** Returns the scan if the rest of a plan only picks columns and filters, else null. */
  static @Nullable VectorScan beneath(SparkPlan plan) {
    if (plan instanceof WholeStageCodegenExec
        || plan instanceof InputAdapter
        || plan instanceof ColumnarToRowExec
        || plan instanceof FilterExec) {
      return beneath(plan.children().head());
    }
    if (plan instanceof ProjectExec project) {
      VectorScan input = beneath(project.child());
      List<ExprId> names =
          CollectionConverters.asJava(project.child().output()).stream()
              .map(Attribute::exprId)
              .toList();
      List<Integer> picked = new ArrayList<>();
      for (NamedExpression item : CollectionConverters.asJava(project.projectList())) {
        Object value = item instanceof Alias alias ? alias.child() : item;
        if (input == null || !(value instanceof Attribute column)) {
          return null;
        }
        picked.add(input.columns.get(names.indexOf(column.exprId())));
      }
      return input == null ? null : new VectorScan(input.scan, picked);
    }
    return plan.supportsColumnar() && plan.children().isEmpty()
        ? new VectorScan(plan, IntStream.range(0, plan.output().size()).boxed().toList())
        : null;
  }
}
