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
public final class TimeRanges {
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
   * Reads the statistics of the files, which may run a job. Returns null if a shuffle will do
   * better.
   *
   * @param partitionsForBytes how many tasks to share so many bytes among
   */
  public static @Nullable TimeRanges find(
      List<RangedScan> scans, LongToIntFunction partitionsForBytes) {
    List<Surveyed> inputs = new ArrayList<>();
    for (RangedScan scan : scans) {
      List<List<Stretch>> splits = scan.survey();
      if (splits == null) {
        return null;
      }
      inputs.add(new Surveyed(scan, splits));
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
