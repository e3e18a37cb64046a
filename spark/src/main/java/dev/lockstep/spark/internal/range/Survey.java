package dev.lockstep.spark.internal.range;

import com.google.common.collect.Lists;
import com.google.common.math.IntMath;
import java.io.IOException;
import java.io.Serializable;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetReadOptions;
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
record Survey(
    Broadcast<SerializableConfiguration> configuration,
    String column,
    PushedFilters filters,
    int mostStretches)
    implements Serializable {
  private static final long MICROS_PER_MILLI = 1000;

  /**
   * Returns the stretches of a split that the scan's filters leave, or null if its statistics do
   * not tell.
   */
  @Nullable List<Stretch> of(PartitionedFile split) {
    Configuration hadoop = configuration.value().value();
    ParquetReadOptions options =
        HadoopReadOptions.builder(hadoop, split.toPath())
            .withRange(split.start(), split.start() + split.length())
            .build();
    try (ParquetFileReader file =
        ParquetFileReader.open(HadoopInputFile.fromPath(split.toPath(), hadoop), options)) {
      List<Stretch> all = options.useStatsFilter() ? stretches(file, options) : null;
      if (all == null || all.size() <= mostStretches) {
        return all;
      }
      int joined = IntMath.divide(all.size(), mostStretches, RoundingMode.CEILING);
      return Lists.partition(all, joined).stream().map(Stretch::covering).toList();
    } catch (IOException | RuntimeException unreadable) {
      // Spark's scan will report the file, or pass over it if the session says so.
      return null;
    }
  }

  private @Nullable List<Stretch> stretches(ParquetFileReader file, ParquetReadOptions options) {
    MessageType schema = file.getFileMetaData().getSchema();
    long microsPerTick = schema.containsField(column) ? microsPerTick(schema.getType(column)) : 0;
    FilterCompat.Filter filter = filters.forFile(file.getFileMetaData());
    if (microsPerTick == 0 || filter == null) {
      return null;
    }
    List<Stretch> stretches = new ArrayList<>();
    for (BlockMetaData group :
        RowGroupFilter.filterRowGroups(
            List.of(FilterLevel.STATISTICS), filter, file.getRowGroups(), file)) {
      RowGroupTimes times = new RowGroupTimes(file, group, ColumnPath.get(column), microsPerTick);
      stretches.addAll(options.useColumnIndexFilter() ? times.byPage(filter) : times.asOne());
    }
    return stretches;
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
