package dev.lockstep.spark.internal.range;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.spark.internal.split.EvenShares;
import dev.lockstep.spark.internal.split.PositionOwners;
import dev.lockstep.spark.internal.split.TimeReach;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Gives each partition a range of time, with all its keys. The last also has the NULL times. */
public final class TimeCuts implements PositionOwners {
  private static final long serialVersionUID = 1;

  /** The ascending times at which the second and later partitions begin. */
  private final long[] starts;

  /** Makes up to so many partitions with about the same number of rows. */
  TimeCuts(List<TimeStretch> stretches, int partitions) {
    long[] middles = stretches.stream().mapToLong(TimeStretch::middle).toArray();
    Batch cuts =
        EvenShares.cuts(
            RowOrder.ascending(List.of(Type.BIGINT), List.of(0)),
            new Batch(middles.length, new LongVector(middles, null, middles.length)),
            stretches.stream().mapToDouble(TimeStretch::rows).toArray(),
            partitions);
    this.starts = Arrays.copyOf(((LongVector) cuts.column(0)).values(), cuts.size());
  }

  int partitions() {
    return starts.length + 1;
  }

  @Override
  public int partitionOf(long hash, long time) {
    int found = Arrays.binarySearch(starts, time);
    return found < 0 ? -found - 1 : found + 1;
  }

  /** Returns the times that a partition must see. */
  TimeRange seenBy(int partition, TimeReach reach) {
    long first =
        partition == 0
            ? Long.MIN_VALUE
            : LongMath.saturatedAdd(starts[partition - 1], reach.least());
    if (partition == starts.length) {
      return new TimeRange(first, TimeStretch.NULL_TIME);
    }
    long end = LongMath.saturatedAdd(starts[partition], reach.most());
    return new TimeRange(first, LongMath.saturatedSubtract(end, 1));
  }

  /** Returns the first of the consecutive partitions that must see some time of a stretch. */
  int firstReader(TimeStretch stretch, TimeReach reach) {
    return partitionBefore(stretch.first(), reach.most());
  }

  int lastReader(TimeStretch stretch, TimeReach reach) {
    return partitionBefore(stretch.last(), reach.least());
  }

  int[] readersOfAny(List<TimeStretch> stretches, TimeReach reach) {
    BitSet readers = new BitSet();
    for (TimeStretch stretch : stretches) {
      readers.set(firstReader(stretch, reach), lastReader(stretch, reach) + 1);
    }
    return readers.stream().toArray();
  }

  private int partitionBefore(long time, long distance) {
    return time == TimeStretch.NULL_TIME
        ? starts.length
        : partitionOf(0, LongMath.saturatedSubtract(time, distance));
  }
}
