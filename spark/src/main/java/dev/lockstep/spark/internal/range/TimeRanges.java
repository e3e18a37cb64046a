package dev.lockstep.spark.internal.range;

import dev.lockstep.engine.Batch;
import dev.lockstep.spark.internal.shuffle.Portable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.LongToIntFunction;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/**
 * Shares out the inputs of a step by time alone, with no shuffle. That pays where their files are
 * roughly in order of time, so that a task reads little more than its own rows.
 */
public final class TimeRanges {
  /** The most that the driver collects, unless there are more splits. */
  private static final int MAX_STRETCHES = 1_000_000;

  /** The most that any task may read, over an even share. A shuffle would read everything twice. */
  private static final double MAX_SHARE = 1.5;

  /** A scan, and the stretches of each of its splits. */
  private record Surveyed(RangedScan scan, List<List<Stretch>> splits) {
    List<Stretch> stretches() {
      return splits.stream().flatMap(List::stream).toList();
    }

    long bytes() {
      return scan.rowBytes() * stretches().stream().mapToLong(Stretch::rows).sum();
    }
  }

  private final List<Surveyed> inputs;
  private final TimeCuts cuts;

  private TimeRanges(List<Surveyed> inputs, TimeCuts cuts) {
    this.inputs = inputs;
    this.cuts = cuts;
  }

  /**
   * Runs a job that reads the statistics of the files. Returns null if a shuffle will do better.
   *
   * @param partitionsForBytes how many tasks to share so many bytes among
   */
  public static @Nullable TimeRanges find(
      List<RangedScan> scans, LongToIntFunction partitionsForBytes) {
    List<Surveyed> inputs = survey(scans);
    if (inputs == null) {
      return null;
    }
    long bytes = inputs.stream().mapToLong(Surveyed::bytes).sum();
    int partitions = partitionsForBytes.applyAsInt(bytes);
    List<Stretch> all = inputs.stream().flatMap(input -> input.stretches().stream()).toList();
    TimeRanges ranges = new TimeRanges(inputs, new TimeCuts(all, partitions));
    double share = all.stream().mapToDouble(Stretch::rows).sum() / partitions;
    return ranges.mostRowsRead() <= MAX_SHARE * share && ranges.reopeningCost() <= bytes
        ? ranges
        : null;
  }

  private static @Nullable List<Surveyed> survey(List<RangedScan> scans) {
    int splits = scans.stream().mapToInt(RangedScan::splitCount).sum();
    int each = Math.max(1, MAX_STRETCHES / Math.max(1, splits));
    List<List<Stretch>> found =
        Portable.collect(
            scans.stream().map(scan -> scan.survey(each)).reduce(JavaRDD::union).orElseThrow());
    if (found.stream().anyMatch(Objects::isNull)) {
      return null;
    }
    List<Surveyed> inputs = new ArrayList<>();
    int start = 0;
    for (RangedScan scan : scans) {
      inputs.add(new Surveyed(scan, found.subList(start, start + scan.splitCount())));
      start += scan.splitCount();
    }
    return inputs;
  }

  private long mostRowsRead() {
    long[] changes = new long[cuts.partitions() + 1];
    for (Surveyed input : inputs) {
      for (Stretch stretch : input.stretches()) {
        changes[cuts.firstReader(stretch, input.scan.reach())] += stretch.rows();
        changes[cuts.lastReader(stretch, input.scan.reach()) + 1] -= stretch.rows();
      }
    }
    Arrays.parallelPrefix(changes, Long::sum);
    return Arrays.stream(changes).max().orElseThrow();
  }

  /** Returns, as bytes, what it costs that several tasks open the same split. */
  private double reopeningCost() {
    double cost = 0;
    for (Surveyed input : inputs) {
      for (List<Stretch> split : input.splits) {
        int readers = cuts.readersOfAny(split, input.scan.reach()).length;
        cost += (double) Math.max(0, readers - 1) * input.scan.openCost();
      }
    }
    return cost;
  }

  public TimeCuts cuts() {
    return cuts;
  }

  /** Returns the rows of an input that each partition must see. */
  public JavaRDD<Batch> read(int input) {
    return inputs.get(input).scan.read(cuts, inputs.get(input).splits);
  }
}
