package dev.lockstep.spark.internal.split;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import java.util.ArrayList;
import java.util.List;

/** Routes rows along a {@link Lane}. */
final class LaneRouter implements Split.Router {
  private final Lane lane;
  private final Cuts cuts;
  private final Carrier forward;
  private final Carrier backward;

  LaneRouter(Lane lane, List<Type> types, Cuts cuts) {
    this.lane = lane;
    this.cuts = cuts;
    this.forward = new Carrier(lane, types, cuts, true);
    this.backward = new Carrier(lane, types, cuts, false);
  }

  @Override
  public void route(Batch rows, int[] first, int[] last) {
    Position position = lane.position();
    long[] hashes = position.hashes(rows);
    long[] codes = position.codes(rows);
    for (int row = 0; row < rows.size(); row++) {
      long hash = hashes[row];
      int own = cuts.partitionOf(hash, codes[row]);
      first[row] = own;
      last[row] = own;
      if ((cuts.parts(own - 1, hash) || cuts.parts(own, hash)) && position.hasTime(rows, row)) {
        Reach reach = lane.reach();
        first[row] = cuts.partitionOf(hash, LongMath.saturatedSubtract(codes[row], reach.most()));
        last[row] = cuts.partitionOf(hash, LongMath.saturatedSubtract(codes[row], reach.least()));
        if (lane.carry().earlier() && cuts.parts(last[row], hash)) {
          forward.offer(last[row], rows, row);
        }
        if (lane.carry().later() && cuts.parts(first[row] - 1, hash)) {
          backward.offer(first[row] - 1, rows, row);
        }
      }
    }
  }

  @Override
  public List<Split.Parcel> finish() {
    List<Split.Parcel> parcels = new ArrayList<>(forward.parcels());
    parcels.addAll(backward.parcels());
    return parcels;
  }
}
