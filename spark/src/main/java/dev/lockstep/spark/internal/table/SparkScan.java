package dev.lockstep.spark.internal.table;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.expression.ExpressionTranslator;
import dev.lockstep.rules.internal.scan.ColumnarScan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rex.RexNode;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.jspecify.annotations.Nullable;

/** Has Spark read the columns and rows of a table that a query needs. */
public final class SparkScan {
  private final QueryExecution query;
  private final LogicalPlan own;

  /**
   * Plans the scan.
   *
   * @param conditions tests of the node's columns, which the rows may still fail
   */
  public SparkScan(
      Dataset<Row> table, ColumnarScan node, List<RexNode> conditions, Execution execution) {
    this.query = select(table, node, conditions, execution).queryExecution();
    this.own = table.queryExecution().optimizedPlan();
  }

  /** Returns the rows in their stored order. This may run the jobs of a view that has a shuffle. */
  public JavaRDD<Batch> read() {
    return read(isPlainScan(own) ? FileOrderRdd::evenly : scan -> null);
  }

  /** Returns the rows of some files for each partition. The scan must have a {@link #leaf}. */
  public JavaRDD<Batch> read(List<FilePartition> partitions) {
    return read(scan -> partitions);
  }

  private JavaRDD<Batch> read(Function<RDD<?>, @Nullable List<FilePartition>> partitions) {
    StructType schema = query.analyzed().schema();
    // Our own filters may be skipped, since the engine tests them anyway; a view's may not.
    LeafScan leaf =
        own.exists(Filter.class::isInstance) ? null : LeafScan.beneath(query.executedPlan());
    if (leaf == null || !leaf.givesVectors()) {
      RDD<InternalRow> rows = query.toRdd();
      return FileOrderRdd.of(rows, partitions.apply(rows))
          .mapPartitions(some -> new RowsToBatches(some, schema));
    }
    RDD<ColumnarBatch> vectors = leaf.scan().executeColumnar();
    return FileOrderRdd.of(vectors, partitions.apply(vectors))
        .mapPartitions(new VectorsToBatches(leaf.columns(), schema));
  }

  /** Returns Spark's scan, if each row depends on nothing but one row of that. */
  public @Nullable LeafScan leaf() {
    return isPlainScan(own) && own.deterministic() ? LeafScan.beneath(query.executedPlan()) : null;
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
    SparkScanFilter filter =
        new SparkScanFilter(columns, value -> translator.constant(value, execution));
    Dataset<Row> rows = table.toDF(names);
    for (RexNode condition : conditions) {
      Column translated = filter.translate(condition);
      rows = translated == null ? rows : rows.filter(translated);
    }
    return rows.select(columns.toArray(new Column[0]));
  }

  private static boolean isPlainScan(LogicalPlan plan) {
    return plan instanceof Project || plan instanceof Filter
        ? isPlainScan(plan.children().head())
        : plan instanceof LogicalRelation;
  }
}
