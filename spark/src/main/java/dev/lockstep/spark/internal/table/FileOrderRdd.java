package dev.lockstep.spark.internal.table;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.Dependency;
import org.apache.spark.NarrowDependency;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/**
 * A scan of files in order of path and offset. Spark packs them by size, into partitions that
 * depend on the number of cores, so that ties between files would change with the cluster.
 */
public final class FileOrderRdd<T> extends RDD<T> {
  private static final long serialVersionUID = 1;

  private final RDD<T> scan;
  private final transient List<FilePartition> groups;

  private FileOrderRdd(RDD<T> scan, List<FilePartition> groups) {
    super(
        scan.context(),
        CollectionConverters.asScala(List.<Dependency<?>>of(new OnNoPartition<>(scan))).toList(),
        scan.elementClassTag());
    this.scan = scan;
    this.groups = groups;
  }

  /**
   * Has a scan, each of whose rows depends on nothing but its file, read other groups of files.
   *
   * @param groups null to keep its own partitions
   */
  static <T> JavaRDD<T> of(RDD<T> scan, @Nullable List<FilePartition> groups) {
    return (groups == null ? scan : new FileOrderRdd<>(scan, groups)).toJavaRDD();
  }

  /** Returns the splits that a scan of files reads, in stored order. */
  public static List<PartitionedFile> splitsOf(RDD<?> scan) {
    return Arrays.stream(scan.partitions())
        .flatMap(partition -> Arrays.stream(((FilePartition) partition).files()))
        .sorted(
            Comparator.comparing(PartitionedFile::urlEncodedPath)
                .thenComparingLong(PartitionedFile::start))
        .toList();
  }

  /** Returns as many groups as a scan has, of about the same size; null if it reads no files. */
  static @Nullable List<FilePartition> evenly(RDD<?> scan) {
    if (!Arrays.stream(scan.partitions()).allMatch(FilePartition.class::isInstance)) {
      return null;
    }
    List<PartitionedFile> files = splitsOf(scan);
    double total = files.stream().mapToDouble(PartitionedFile::length).sum();
    FilePartition[] partitions = new FilePartition[scan.getNumPartitions()];
    double taken = 0;
    int end = 0;
    for (int index = 0; index < partitions.length; index++) {
      int start = end;
      double share = total * (index + 1) / partitions.length;
      while (end < files.size()
          && (index == partitions.length - 1 || taken + files.get(end).length() / 2.0 <= share)) {
        taken += files.get(end++).length();
      }
      partitions[index] =
          new FilePartition(index, files.subList(start, end).toArray(new PartitionedFile[0]));
    }
    return List.of(partitions);
  }

  @Override
  public Partition[] getPartitions() {
    return groups.toArray(new Partition[0]);
  }

  @Override
  public Seq<String> getPreferredLocations(Partition partition) {
    return scan.preferredLocations(partition);
  }

  @Override
  public scala.collection.Iterator<T> compute(Partition partition, TaskContext context) {
    return scan.iterator(partition, context);
  }

  /** Keeps the scan in the lineage, though none of its own partitions is read. */
  private static final class OnNoPartition<T> extends NarrowDependency<T> {
    private static final long serialVersionUID = 1;

    OnNoPartition(RDD<T> scan) {
      super(scan);
    }

    @Override
    public Seq<Object> getParents(int partition) {
      return CollectionConverters.asScala(List.of()).toList();
    }
  }
}
