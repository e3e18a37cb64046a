package dev.lockstep.spark.internal.table;

import static java.util.Objects.requireNonNull;

import dev.lockstep.adapter.internal.Types;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.rules.internal.Nodes;
import dev.lockstep.rules.internal.expression.ExpressionTranslator;
import dev.lockstep.rules.internal.scan.ColumnarScan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.rex.RexNode;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;

/** Has Spark read the columns and rows of a table that a query needs. */
public final class SparkScan {
  private SparkScan() {}

  /**
   * Returns the rows in their stored order. This may run the jobs of a view that has a shuffle.
   *
   * @param conditions tests of the node's columns, which the rows may still fail
   */
  public static JavaRDD<Batch> read(
      Dataset<Row> table, ColumnarScan node, List<RexNode> conditions, Execution execution) {
    QueryExecution query = select(table, node, conditions, execution).queryExecution();
    StructType schema = query.analyzed().schema();
    LogicalPlan own = table.queryExecution().optimizedPlan();
    // Our own filters may be skipped, since the engine tests them anyway; a view's may not.
    VectorScan vectors =
        own.exists(Filter.class::isInstance) ? null : VectorScan.beneath(query.executedPlan());
    if (vectors == null) {
      return inStoredOrder(query.toRdd(), own)
          .mapPartitions(rows -> new RowsToBatches(rows, schema));
    }
    return inStoredOrder(vectors.scan().executeColumnar(), own)
        .mapPartitions(new VectorsToBatches(vectors.columns(), schema));
  }

  private static Dataset<Row> select(
      Dataset<Row> table, ColumnarScan node, List<RexNode> conditions, Execution execution) {
    // Numbered names spare us Spark's rules for quoting, and for names that differ only in case.
    String[] names = new String[table.schema().size()];
    Arrays.setAll(names, column -> "c" + column);
    List<Type> types = Types.ofFields(node.getRowType());
    List<Column> columns = new ArrayList<>();
    for (int column : node.columns()) {
      DataType type = requireNonNull(SparkTypes.toSpark(types.get(columns.size())));
      columns.add(functions.col(names[column]).cast(type));
    }
    ExpressionTranslator translator =
        new ExpressionTranslator(node.getCluster().getRexBuilder(), Nodes.zone(node));
    ScanFilter filter = new ScanFilter(columns, value -> translator.constant(value, execution));
    Dataset<Row> rows = table.toDF(names);
    for (RexNode condition : conditions) {
      Column translated = filter.translate(condition);
      rows = translated == null ? rows : rows.filter(translated);
    }
    return rows.select(columns.toArray(new Column[0]));
  }

  private static <T> JavaRDD<T> inStoredOrder(RDD<T> rows, LogicalPlan table) {
    return (isPlainScan(table) ? FileOrderRdd.of(rows) : rows).toJavaRDD();
  }

  private static boolean isPlainScan(LogicalPlan plan) {
    return plan instanceof Project || plan instanceof Filter
        ? isPlainScan(plan.children().head())
        : plan instanceof LogicalRelation;
  }
}
