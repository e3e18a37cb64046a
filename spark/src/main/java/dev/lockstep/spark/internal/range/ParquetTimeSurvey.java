package dev.lockstep.spark.internal.range;

import com.google.common.collect.Lists;
import com.google.common.math.IntMath;
import dev.lockstep.spark.internal.shuffle.PortableBytes;
import java.io.IOException;
import java.io.Serializable;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.filter2.compat.RowGroupFilter;
import org.apache.parquet.filter2.compat.RowGroupFilter.FilterLevel;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnPath;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Learns from a Parquet file's statistics, without reading a row, which times lie where in it.
 *
 * @param column the name of the time
 * @param mostStretches how many to return for one split of a file
 */
record ParquetTimeSurvey(String column, PushedFilters filters, int mostStretches)
    implements Serializable {
  private static final long MICROS_PER_MILLI = 1000;

  /** So many footers are read on the driver in less time than it takes to run a job. */
  private static final int FEW_SPLITS = 8;

  private static final int SPLITS_PER_TASK = 64;

  private static final Set<Encoding> DELTAS =
      Set.of(
          Encoding.DELTA_BINARY_PACKED,
          Encoding.DELTA_BYTE_ARRAY,
          Encoding.DELTA_LENGTH_BYTE_ARRAY);

  /** Returns the stretches of each split, or null if the statistics of any do not tell. */
  @Nullable List<List<TimeStretch>> of(
      List<PartitionedFile> splits, Configuration hadoop, JavaSparkContext context) {
    List<List<TimeStretch>> found;
    if (splits.size() <= FEW_SPLITS) {
      found = splits.stream().map(split -> of(split, hadoop)).toList();
    } else {
      Broadcast<SerializableConfiguration> shared =
          context.broadcast(new SerializableConfiguration(hadoop));
      int tasks = Math.max(context.defaultParallelism(), splits.size() / SPLITS_PER_TASK);
      found =
          PortableBytes.collect(
              PortableBytes.parallelize(context, splits, Math.min(tasks, splits.size()))
                  .map(split -> of(split, shared.value().value())));
    }
    return found.stream().anyMatch(Objects::isNull) ? null : found;
  }

  /** Returns only what the scan's filters leave. */
  private @Nullable List<TimeStretch> of(PartitionedFile split, Configuration hadoop) {
    ParquetReadOptions options =
        HadoopReadOptions.builder(hadoop, split.toPath())
            .withRange(split.start(), split.start() + split.length())
            .build();
    try (ParquetFileReader file =
        ParquetFileReader.open(HadoopInputFile.fromPath(split.toPath(), hadoop), options)) {
      List<TimeStretch> all = options.useStatsFilter() ? stretches(file, options) : null;
      if (all == null || all.size() <= mostStretches) {
        return all;
      }
      int joined = IntMath.divide(all.size(), mostStretches, RoundingMode.CEILING);
      return Lists.partition(all, joined).stream().map(TimeStretch::covering).toList();
    } catch (IOException | RuntimeException unreadable) {
      // Spark's scan will report the file, or pass over it if the session says so.
      return null;
    }
  }

  private @Nullable List<TimeStretch> stretches(
      ParquetFileReader file, ParquetReadOptions options) {
    MessageType schema = file.getFileMetaData().getSchema();
    long microsPerTick = schema.containsField(column) ? microsPerTick(schema.getType(column)) : 0;
    FilterCompat.Filter filter = filters.forFile(file.getFileMetaData());
    if (microsPerTick == 0 || filter == null || !skipsSafely(file)) {
      return null;
    }
    List<TimeStretch> stretches = new ArrayList<>();
    for (BlockMetaData group :
        RowGroupFilter.filterRowGroups(
            List.of(FilterLevel.STATISTICS), filter, file.getRowGroups(), file)) {
      RowGroupTimes times = new RowGroupTimes(file, group, ColumnPath.get(column), microsPerTick);
      stretches.addAll(options.useColumnIndexFilter() ? times.byPage(filter) : times.asOne());
    }
    return stretches;
  }

  /** Spark can lose its place, and read wrong values, when it skips within a page of deltas. */
  private static boolean skipsSafely(ParquetFileReader file) {
    return file.getRowGroups().stream()
        .flatMap(group -> group.getColumns().stream())
        .filter(chunk -> chunk.getOffsetIndexReference() != null)
        .allMatch(chunk -> Collections.disjoint(chunk.getEncodings(), DELTAS));
  }

  /** Returns 0 for a type by which Spark skips nothing, such as INT96 or a time without a zone. */
  private static long microsPerTick(Type time) {
    if (!(time.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation timestamp)
        || !timestamp.isAdjustedToUTC()) {
      return 0;
    }
    return switch (timestamp.getUnit()) {
      case MILLIS -> MICROS_PER_MILLI;
      case MICROS -> 1;
      case NANOS -> 0;
    };
  }
}
