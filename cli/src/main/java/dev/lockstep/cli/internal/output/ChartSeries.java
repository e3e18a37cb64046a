package dev.lockstep.cli.internal.output;

import java.util.Collection;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The points of one line of a chart, given in any order. Neighbours are merged into ever wider
 * buckets that keep their extremes, so that memory is bounded and no spike is lost.
 */
final class ChartSeries {
  private static final int MOST_BUCKETS = 4096;

  /** Neighbouring points: the first and last in time, and the range of their values. */
  record Bucket(long start, double first, long end, double last, double low, double high) {
    Bucket merge(Bucket other) {
      return new Bucket(
          Math.min(start, other.start),
          other.start < start ? other.first : first,
          Math.max(end, other.end),
          other.end >= end ? other.last : last,
          Math.min(low, other.low),
          Math.max(high, other.high));
    }
  }

  private NavigableMap<Long, Bucket> buckets = new TreeMap<>();
  private int shift;

  void add(long time, double value) {
    buckets.merge(time >> shift, new Bucket(time, value, time, value, value, value), Bucket::merge);
    while (buckets.size() > MOST_BUCKETS) {
      shift++;
      NavigableMap<Long, Bucket> wider = new TreeMap<>();
      buckets.forEach((index, bucket) -> wider.merge(index >> 1, bucket, Bucket::merge));
      buckets = wider;
    }
  }

  /** Returns the buckets in order of time. */
  Collection<Bucket> buckets() {
    return buckets.values();
  }
}
