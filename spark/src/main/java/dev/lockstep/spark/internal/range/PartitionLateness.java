package dev.lockstep.spark.internal.range;

import com.google.common.math.LongMath;
import dev.lockstep.engine.internal.sort.RollingSort;
import dev.lockstep.spark.internal.plan.TimeScanLane;
import dev.lockstep.spark.internal.split.TaskSite;
import java.util.Arrays;
import java.util.List;

/** How far from the order that it needs each partition reads the rows of one input. */
final class PartitionLateness {
  private final long[] most;
  private final long[] earliest;
  private final long[] latest;
  private final long[] rows;

  /** Takes the stretches in stored order. */
  PartitionLateness(List<TimeStretch> stretches, TimeScanLane lane, TimeCuts cuts) {
    most = filled(cuts, lane.leadsOrder() ? 0 : TaskSite.ANY_LATENESS);
    earliest = filled(cuts, Long.MAX_VALUE);
    latest = filled(cuts, Long.MIN_VALUE);
    rows = filled(cuts, 0);
    for (TimeStretch stretch : stretches) {
      int last = cuts.lastReader(stretch, lane.reach());
      for (int reader = cuts.firstReader(stretch, lane.reach()); reader <= last; reader++) {
        add(stretch, reader);
      }
    }
  }

  private static long[] filled(TimeCuts cuts, long value) {
    long[] values = new long[cuts.partitions()];
    Arrays.fill(values, value);
    return values;
  }

  private void add(TimeStretch stretch, int partition) {
    earliest[partition] = Math.min(earliest[partition], stretch.first());
    latest[partition] = Math.max(latest[partition], stretch.last());
    rows[partition] += stretch.rows();
    long late =
        stretch.last() == TimeStretch.NULL_TIME
            ? TaskSite.ANY_LATENESS
            : LongMath.saturatedSubtract(latest[partition], stretch.first());
    most[partition] = Math.max(most[partition], late);
  }

  /** Returns the {@link TaskSite#lateness} of each partition. */
  long[] byPartition() {
    return most;
  }

  /** Returns about how many rows a partition's sort holds at once. */
  double heldRows(int partition) {
    double span = Math.max(1, (double) latest[partition] - (double) earliest[partition]);
    double held = (RollingSort.ROUND_LENGTH + 1.0) * (double) most[partition];
    return (double) rows[partition] * Math.min(1, held / span);
  }
}
