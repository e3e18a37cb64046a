package dev.lockstep.spark.internal.table;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.execution.datasources.FilePartition;
import org.apache.spark.sql.execution.datasources.PartitionedFile;
import scala.collection.immutable.Seq;

/**
 * A scan of files in order of path and offset. Spark packs them by size, into partitions that
 * depend on the number of cores, so that ties between files would change with the cluster.
 */
final class FileOrderRdd<T> extends RDD<T> {
  private static final long serialVersionUID = 1;

  private final RDD<T> scan;

  private FileOrderRdd(RDD<T> scan) {
    super(scan, scan.elementClassTag());
    this.scan = scan;
  }

  /** Takes rows of which each depends on nothing but its file, or rows that are from no files. */
  static <T> RDD<T> of(RDD<T> scan) {
    return Arrays.stream(scan.partitions()).allMatch(FilePartition.class::isInstance)
        ? new FileOrderRdd<>(scan)
        : scan;
  }

  @Override
  public Partition[] getPartitions() {
    List<PartitionedFile> files =
        Arrays.stream(scan.partitions())
            .flatMap(partition -> Arrays.stream(((FilePartition) partition).files()))
            .sorted(
                Comparator.comparing(PartitionedFile::urlEncodedPath)
                    .thenComparingLong(PartitionedFile::start))
            .toList();
    double total = files.stream().mapToDouble(PartitionedFile::length).sum();
    Partition[] partitions = new Partition[scan.getNumPartitions()];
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
    return partitions;
  }

  @Override
  public Seq<String> getPreferredLocations(Partition partition) {
    return scan.preferredLocations(partition);
  }

  @Override
  public scala.collection.Iterator<T> compute(Partition partition, TaskContext context) {
    return scan.iterator(partition, context);
  }
}
