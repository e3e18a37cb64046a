package dev.lockstep.spark.internal.range;

import dev.lockstep.engine.Batch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToIntFunction;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * Shares out the inputs of a step by time alone, with no shuffle. That pays where their files are
 * roughly in order of time, so that a task reads little more than its own rows.
 */
public final class TimeRangeSharing {
  /** The most that any task may read, over an even share. A shuffle would read everything twice. */
  private static final double MAX_SHARE = 1.5;

  /** A task may read so many times the rows that it should hold: about one of Spark's splits. */
  private static final int READ_PER_HELD = 8;

  /** A scan, and the stretches of each of its splits. */
  private record Surveyed(RangedScan scan, List<List<TimeStretch>> splits) {
    List<TimeStretch> stretches() {
      return splits.stream().flatMap(List::stream).toList();
    }

    long bytes() {
      return scan.rowBytes() * stretches().stream().mapToLong(TimeStretch::rows).sum();
    }
  }

  private final List<Surveyed> inputs;
  private final TimeCuts cuts;
  private final List<PartitionLateness> lateness;

  private TimeRangeSharing(List<Surveyed> inputs, TimeCuts cuts) {
    this.inputs = inputs;
    this.cuts = cuts;
    this.lateness =
        inputs.stream()
            .map(input -> new PartitionLateness(input.stretches(), input.scan.lane(), cuts))
            .toList();
  }

  /**
   * Reads the statistics of the files, which may run a job. Returns null if a shuffle will do
   * better.
   *
   * @param partitionsForBytes how many tasks to share so many bytes among
   */
  public static @Nullable TimeRangeSharing find(
      List<RangedScan> scans, LongToIntFunction partitionsForBytes) {
    List<Surveyed> inputs = new ArrayList<>();
    for (RangedScan scan : scans) {
      List<List<TimeStretch>> splits = scan.survey();
      if (splits == null) {
        return null;
      }
      inputs.add(new Surveyed(scan, splits));
    }
    long bytes = inputs.stream().mapToLong(Surveyed::bytes).sum();
    int few = partitionsForBytes.applyAsInt(bytes / READ_PER_HELD);
    int many = partitionsForBytes.applyAsInt(bytes);
    TimeRangeSharing ranges = cut(inputs, few, bytes);
    return few == many || (ranges != null && ranges.mostBytesHeld() <= (double) bytes / many)
        ? ranges
        : cut(inputs, many, bytes);
  }

  private static @Nullable TimeRangeSharing cut(List<Surveyed> inputs, int partitions, long bytes) {
    List<TimeStretch> all = inputs.stream().flatMap(input -> input.stretches().stream()).toList();
    TimeCuts cuts = new TimeCuts(all, partitions);
    double share = all.stream().mapToDouble(TimeStretch::rows).sum() / partitions;
    return mostRowsRead(inputs, cuts) <= MAX_SHARE * share && reopeningCost(inputs, cuts) <= bytes
        ? new TimeRangeSharing(inputs, cuts)
        : null;
  }

  private static long mostRowsRead(List<Surveyed> inputs, TimeCuts cuts) {
    long[] changes = new long[cuts.partitions() + 1];
    for (Surveyed input : inputs) {
      for (TimeStretch stretch : input.stretches()) {
        changes[cuts.firstReader(stretch, input.scan.lane().reach())] += stretch.rows();
        changes[cuts.lastReader(stretch, input.scan.lane().reach()) + 1] -= stretch.rows();
      }
    }
    Arrays.parallelPrefix(changes, Long::sum);
    return Arrays.stream(changes).max().orElseThrow();
  }

  /** Returns, as bytes, what it costs that several tasks open the same split. */
  private static double reopeningCost(List<Surveyed> inputs, TimeCuts cuts) {
    double cost = 0;
    for (Surveyed input : inputs) {
      for (List<TimeStretch> split : input.splits) {
        int readers = cuts.readersOfAny(split, input.scan.lane().reach()).length;
        cost += (double) Math.max(0, readers - 1) * input.scan.openCost();
      }
    }
    return cost;
  }

  private double mostBytesHeld() {
    double most = 0;
    for (int partition = 0; partition < cuts.partitions(); partition++) {
      double held = 0;
      for (int input = 0; input < inputs.size(); input++) {
        held +=
            lateness.get(input).heldRows(partition) * (double) inputs.get(input).scan.rowBytes();
      }
      most = Math.max(most, held);
    }
    return most;
  }

  /** Returns, for each input and partition, how far a row may lag behind those before it. */
  public List<long[]> lateness() {
    return lateness.stream().map(PartitionLateness::byPartition).toList();
  }

  public TimeCuts cuts() {
    return cuts;
  }

  /** Returns the rows of an input that each partition must see. */
  public JavaRDD<Batch> read(int input) {
    return inputs.get(input).scan.read(cuts, inputs.get(input).splits);
  }
}
