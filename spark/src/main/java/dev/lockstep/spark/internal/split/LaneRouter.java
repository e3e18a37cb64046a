package dev.lockstep.spark.internal.split;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Routes rows along a {@link InputLane}. */
final class LaneRouter implements RowSplit.Router {
  private static final int SLOT_BITS = 14;

  /** For each range of hashes, its partition, or -1 if it has a cut. Most rows need no search. */
  private final int[] partitionOfSlot = new int[1 << SLOT_BITS];

  private final InputLane lane;
  private final PartitionCuts cuts;
  private final RowCarrier forward;
  private final RowCarrier backward;

  LaneRouter(InputLane lane, List<Type> types, PartitionCuts cuts) {
    this.lane = lane;
    this.cuts = cuts;
    this.forward = new RowCarrier(lane, types, cuts, true);
    this.backward = new RowCarrier(lane, types, cuts, false);
    int from = 0;
    for (int cut = 0; cut < cuts.size(); cut++) {
      int slot = slot(cuts.hash(cut));
      Arrays.fill(partitionOfSlot, Math.min(from, slot), slot, cut);
      partitionOfSlot[slot] = -1;
      from = slot + 1;
    }
    Arrays.fill(partitionOfSlot, from, partitionOfSlot.length, cuts.size());
  }

  @Override
  public void route(Batch rows, int[] first, int[] last) {
    RowPosition position = lane.position();
    long[] hashes = position.hashes(rows);
    long[] codes = position.codes(rows);
    int[] nearCuts = new int[rows.size()];
    int count = 0;
    for (int row = 0; row < rows.size(); row++) {
      first[row] = partitionOfSlot[slot(hashes[row])];
      nearCuts[count] = row;
      count += first[row] >>> (Integer.SIZE - 1);
    }
    System.arraycopy(first, 0, last, 0, rows.size());

    int[] cutAfter = new int[count];
    int[] cutBefore = new int[count];
    for (int i = 0; i < count; i++) {
      int row = nearCuts[i];
      long hash = hashes[row];
      boolean timed = position.hasTime(rows, row);
      TimeReach reach = timed ? lane.reach() : TimeReach.NONE;
      first[row] = cuts.partitionOf(hash, LongMath.saturatedSubtract(codes[row], reach.most()));
      last[row] =
          cuts.near(first[row], hash, LongMath.saturatedSubtract(codes[row], reach.least()));
      cutAfter[i] = timed && cuts.parts(last[row], hash) ? last[row] : -1;
      cutBefore[i] = timed && cuts.parts(first[row] - 1, hash) ? first[row] - 1 : -1;
    }
    if (lane.carry().earlier()) {
      forward.offer(rows, nearCuts, cutAfter);
    }
    if (lane.carry().later()) {
      backward.offer(rows, nearCuts, cutBefore);
    }
  }

  private static int slot(long hash) {
    return (int) ((hash ^ Long.MIN_VALUE) >>> (Long.SIZE - SLOT_BITS));
  }

  @Override
  public List<RowSplit.Parcel> finish() {
    List<RowSplit.Parcel> parcels = new ArrayList<>(forward.parcels());
    parcels.addAll(backward.parcels());
    return parcels;
  }
}
