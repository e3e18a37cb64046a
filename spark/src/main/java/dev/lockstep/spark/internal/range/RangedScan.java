package dev.lockstep.spark.internal.range;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.spark.internal.plan.TimeScanLane;
import dev.lockstep.spark.internal.split.TimeReach;
import dev.lockstep.spark.internal.table.FileOrderRdd;
import dev.lockstep.spark.internal.table.LeafScan;
import dev.lockstep.spark.internal.table.SparkScan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.catalyst.util.QuotingUtils;
import org.apache.spark.sql.execution.FileSourceScanExec;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.sources.AlwaysTrue;
import org.apache.spark.sql.sources.And;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.GreaterThanOrEqual;
import org.apache.spark.sql.sources.IsNull;
import org.apache.spark.sql.sources.LessThanOrEqual;
import org.apache.spark.sql.sources.Or;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** A scan of Parquet files, of which each task reads the pages that have its own times. */
public final class RangedScan {
  /** The most that the driver collects, unless there are more splits. */
  private static final int MAX_STRETCHES = 1_000_000;

  /** Spark reads part of a row group so much more slowly that skipping less does not pay. */
  private static final double LEAST_SKIPPED = 0.1;

  private final SparkScan scan;
  private final FileSourceScanExec files;
  private final String time;
  private final TimeScanLane lane;
  private final List<PartitionedFile> splits;

  private RangedScan(SparkScan scan, FileSourceScanExec files, String time, TimeScanLane lane) {
    this.scan = scan;
    this.files = files;
    this.time = time;
    this.lane = lane;
    this.splits = FileOrderRdd.splitsOf(files.inputRDD());
  }

  /** Returns null unless the lane's time is a column of Parquet files that Spark can skip by. */
  public static @Nullable RangedScan of(
      Dataset<Row> table, Function<Dataset<Row>, SparkScan> planner, TimeScanLane lane) {
    Dataset<Row> ranged = RangedParquet.into(table);
    if (ranged == null) {
      return null;
    }
    SparkScan scan = planner.apply(ranged);
    LeafScan leaf = scan.leaf();
    if (leaf == null
        || !(leaf.scan() instanceof FileSourceScanExec files)
        || !(files.relation().fileFormat() instanceof RangedParquet)) {
      return null;
    }
    // The columns of the files come first, before those of their folders' names.
    int column = leaf.columns().get(lane.column());
    StructField[] stored = files.requiredSchema().fields();
    return column >= 0
            && column < stored.length
            && stored[column].dataType().equals(DataTypes.TimestampType)
        ? new RangedScan(scan, files, stored[column].name(), lane)
        : null;
  }

  TimeScanLane lane() {
    return lane;
  }

  /** Returns about how much memory a row takes. */
  long rowBytes() {
    return files.requiredSchema().defaultSize();
  }

  /** Returns how many bytes Spark could read in the time that it takes to open a file. */
  long openCost() {
    return settings().filesOpenCostInBytes();
  }

  private SQLConf settings() {
    return files.relation().sparkSession().sessionState().conf();
  }

  /** Returns the stretches of each split, or null if the statistics do not tell. */
  @Nullable List<List<TimeStretch>> survey() {
    SparkSession session = files.relation().sparkSession();
    int each = Math.max(1, MAX_STRETCHES / Math.max(1, splits.size()));
    return new ParquetTimeSurvey(time, PushedFilters.of(files, settings()), each)
        .of(
            splits,
            session.sessionState().newHadoopConfWithOptions(files.relation().options()),
            JavaSparkContext.fromSparkContext(session.sparkContext()));
  }

  /** Returns the rows that each partition must see, in stored order, given the {@link #survey}. */
  JavaRDD<Batch> read(TimeCuts cuts, List<List<TimeStretch>> stretches) {
    TimeReach reach = lane.reach();
    List<List<PartitionedFile>> groups = new ArrayList<>();
    IntStream.range(0, cuts.partitions()).forEach(partition -> groups.add(new ArrayList<>()));
    for (int split = 0; split < splits.size(); split++) {
      for (int partition : cuts.readersOfAny(stretches.get(split), reach)) {
        TimeRange range = cuts.seenBy(partition, reach);
        Filter filter = skipsEnough(range, stretches.get(split)) ? filter(range) : new AlwaysTrue();
        groups.get(partition).add(RangedParquet.withFilter(splits.get(split), filter));
      }
    }
    List<FilePartition> partitions = new ArrayList<>();
    for (List<PartitionedFile> group : groups) {
      partitions.add(new FilePartition(partitions.size(), group.toArray(new PartitionedFile[0])));
    }
    return scan.read(partitions)
        .mapPartitionsWithIndex(new NeededTimesFilter(cuts, reach, lane.column()), false)
        .setName("Lockstep time ranges");
  }

  private static boolean skipsEnough(TimeRange range, List<TimeStretch> split) {
    long all = 0;
    long skipped = 0;
    for (TimeStretch stretch : split) {
      all += stretch.rows();
      skipped +=
          stretch.last() < range.first() || stretch.first() > range.last() ? stretch.rows() : 0;
    }
    return (double) skipped >= LEAST_SKIPPED * (double) all;
  }

  private Filter filter(TimeRange range) {
    String name = QuotingUtils.quoteIfNeeded(time);
    Filter from =
        range.first() == Long.MIN_VALUE
            ? new AlwaysTrue()
            : new GreaterThanOrEqual(name, DateTimeUtils.microsToInstant(range.first()));
    return range.last() == TimeStretch.NULL_TIME
        ? new Or(from, new IsNull(name))
        : new And(from, new LessThanOrEqual(name, DateTimeUtils.microsToInstant(range.last())));
  }
}
