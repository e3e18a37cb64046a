package dev.lockstep.spark.internal.split;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Readers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Carries one task's rows over the cuts, in one direction. Each range gets the rows of this task
 * that are nearest to it, and the nearest rows of the whole input are among those of some task. So
 * a carry takes no second pass, and nothing goes through Spark's driver.
 */
final class RowCarrier {
  private final InputLane lane;
  private final List<Type> types;
  private final PartitionCuts cuts;
  private final boolean forward;

  /** For each cut, the best of the rows for which it is the first to be crossed. */
  private final @Nullable Batch[] nearest;

  RowCarrier(InputLane lane, List<Type> types, PartitionCuts cuts, boolean forward) {
    this.lane = lane;
    this.types = types;
    this.cuts = cuts;
    this.forward = forward;
    this.nearest = new Batch[cuts.size()];
  }

  /** Takes some rows as candidates, each for the given cut unless that is negative. */
  void offer(Batch batch, int[] rows, int[] firstCuts) {
    int[][] byCut = RowBuckets.of(firstCuts, firstCuts, cuts.size());
    for (int cut = 0; cut < byCut.length; cut++) {
      int[] chosen = byCut[cut];
      if (chosen.length > 0) {
        Arrays.setAll(chosen, i -> rows[chosen[i]]);
        nearest[cut] = thin(nearest[cut], batch.gather(chosen, chosen.length));
      }
    }
  }

  List<RowSplit.Parcel> parcels() {
    List<RowSplit.Parcel> parcels = new ArrayList<>();
    int step = forward ? 1 : -1;
    Batch carried = null;
    for (int cut = forward ? 0 : cuts.size() - 1; cut >= 0 && cut < cuts.size(); cut += step) {
      if (!cuts.parts(cut - step, cuts.hash(cut))) {
        carried = null;
      }
      Batch candidates = nearest[cut];
      if (candidates != null) {
        carried = thin(carried, candidates);
      }
      if (carried != null) {
        parcels.add(new RowSplit.Parcel(forward ? cut + 1 : cut, carried));
      }
    }
    return parcels;
  }

  private Batch thin(@Nullable Batch known, Batch more) {
    Batch best = lane.carry().thin(more, types, lane.position(), forward);
    return known == null ? best : thin(null, Readers.combine(types, List.of(known, best)));
  }
}
