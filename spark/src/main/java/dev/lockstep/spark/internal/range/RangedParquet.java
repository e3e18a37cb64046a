package dev.lockstep.spark.internal.range;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.QueryExecution;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.execution.datasources.parquet.ParquetFileFormat;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.sources.AlwaysTrue;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Function1;
import scala.collection.Iterator;
import scala.collection.immutable.ArraySeq;
import scala.collection.immutable.Map;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Spark's Parquet reader, with one more filter that comes with each file. Spark has one list of
 * filters for a whole scan, but each of our tasks wants other pages. Like the rest, that filter
 * only saves work: rows that fail it may still be returned.
 */
final class RangedParquet extends ParquetFileFormat {
  private static final long serialVersionUID = 1;
  private static final String NAME = "lockstep.range";

  /** Returns a table that is read in this way, or null if Spark would skip nothing by time. */
  static @Nullable Dataset<Row> into(Dataset<Row> table) {
    SQLConf settings = table.sparkSession().sessionState().conf();
    // Statistics are found by the name of a column, whereas with ids that may be another's.
    if (!settings.parquetFilterPushDown()
        || !settings.parquetFilterPushDownTimestamp()
        || settings.parquetFieldIdReadEnabled()) {
      return null;
    }
    QueryExecution query = table.queryExecution();
    if (!query.optimizedPlan().exists(plan -> plainFiles(plan) != null)) {
      return null;
    }
    return org.apache.spark.sql.classic.Dataset.ofRows(
        query.sparkSession(), replace(query.analyzed()));
  }

  /** A subclass of the format, such as Delta Lake's, has its own rules for what a file holds. */
  private static @Nullable HadoopFsRelation plainFiles(LogicalPlan plan) {
    return plan instanceof LogicalRelation table
            && table.relation() instanceof HadoopFsRelation files
            && files.fileFormat().getClass() == ParquetFileFormat.class
        ? files
        : null;
  }

  private static LogicalPlan replace(LogicalPlan plan) {
    HadoopFsRelation files = plainFiles(plan);
    if (files == null) {
      return plan.mapChildren(RangedParquet::replace);
    }
    // Spark keeps a node that equals its replacement, and all Parquet formats are equal.
    HadoopFsRelation ranged =
        new HadoopFsRelation(
            files.location(),
            files.partitionSchema(),
            files.dataSchema(),
            files.bucketSpec(),
            new RangedParquet(),
            with(files.options(), "true"),
            files.sparkSession());
    Object[] fields = new Object[plan.productArity()];
    for (int i = 0; i < fields.length; i++) {
      fields[i] =
          plan.productElement(i) instanceof HadoopFsRelation ? ranged : plan.productElement(i);
    }
    return plan.makeCopy(fields);
  }

  static PartitionedFile withFilter(PartitionedFile file, Filter filter) {
    return new PartitionedFile(
        file.partitionValues(),
        file.filePath(),
        file.start(),
        file.length(),
        file.locations(),
        file.modificationTime(),
        file.fileSize(),
        with(file.otherConstantMetadataColumnValues(), filter));
  }

  @SuppressWarnings("unchecked") // Java sees only a raw type for the result.
  private static <V> Map<String, V> with(Map<String, V> map, V value) {
    return (Map<String, V>) map.updated(NAME, value);
  }

  @Override
  public Function1<PartitionedFile, Iterator<InternalRow>> buildReaderWithPartitionValues(
      SparkSession session,
      StructType dataSchema,
      StructType partitionSchema,
      StructType requiredSchema,
      Seq<Filter> filters,
      Map<String, String> options,
      Configuration configuration) {
    List<Filter> longer = new ArrayList<>(CollectionConverters.asJava(filters));
    longer.add(new AlwaysTrue());
    Filter[] shared = longer.toArray(new Filter[0]);
    return new Opener(
        shared,
        super.buildReaderWithPartitionValues(
            session,
            dataSchema,
            partitionSchema,
            requiredSchema,
            new ArraySeq.ofRef<>(shared),
            options,
            configuration));
  }

  /** Puts a file's filter last in the array at which Spark's reader looks as it opens the file. */
  private static final class Opener
      implements Function1<PartitionedFile, Iterator<InternalRow>>, Serializable {
    private static final long serialVersionUID = 1;

    private final Filter[] filters;
    private final Function1<PartitionedFile, Iterator<InternalRow>> reader;

    Opener(Filter[] filters, Function1<PartitionedFile, Iterator<InternalRow>> reader) {
      this.filters = filters;
      this.reader = reader;
    }

    @Override
    public synchronized Iterator<InternalRow> apply(PartitionedFile file) {
      filters[filters.length - 1] = (Filter) file.otherConstantMetadataColumnValues().apply(NAME);
      return reader.apply(file);
    }
  }
}
