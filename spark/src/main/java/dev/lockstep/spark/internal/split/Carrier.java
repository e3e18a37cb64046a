package dev.lockstep.spark.internal.split;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Resources;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Carries one task's rows over the cuts, in one direction. Each range gets the rows of this task
 * that are nearest to it, and the nearest rows of the whole input are among those of some task. So
 * a carry takes no second pass, and nothing goes through Spark's driver.
 */
final class Carrier {
  private static final int WAITING_ROWS = 1 << 18;
  private static final int LEAST_ROWS_TO_THIN = 16;

  private final Lane lane;
  private final List<Type> types;
  private final Cuts cuts;
  private final boolean forward;
  private final int rowsToThin;

  /** For each cut, the candidates for which it is the first to be crossed. */
  private final @Nullable BatchBuilder[] waiting;

  private final int[] sizeAfterThinning;

  Carrier(Lane lane, List<Type> types, Cuts cuts, boolean forward) {
    this.lane = lane;
    this.types = types;
    this.cuts = cuts;
    this.forward = forward;
    this.rowsToThin =
        Math.max(
            LEAST_ROWS_TO_THIN,
            Math.min(Resources.DEFAULT_BATCH_SIZE, WAITING_ROWS / (cuts.size() + 1)));
    this.waiting = new BatchBuilder[cuts.size()];
    this.sizeAfterThinning = new int[cuts.size()];
  }

  void offer(int cut, Batch rows, int row) {
    BatchBuilder candidates = waiting[cut];
    if (candidates == null) {
      candidates = new BatchBuilder(types, LEAST_ROWS_TO_THIN);
      waiting[cut] = candidates;
    }
    candidates.addFrom(rows, row);
    if (candidates.size() >= 2L * sizeAfterThinning[cut] + rowsToThin) {
      Batch nearest = thin(candidates);
      candidates.addRange(nearest, 0, nearest.size());
      sizeAfterThinning[cut] = nearest.size();
    }
  }

  List<Split.Parcel> parcels() {
    List<Split.Parcel> parcels = new ArrayList<>();
    int step = forward ? 1 : -1;
    Batch carried = null;
    for (int cut = forward ? 0 : cuts.size() - 1; cut >= 0 && cut < cuts.size(); cut += step) {
      if (!cuts.parts(cut - step, cuts.hash(cut))) {
        carried = null;
      }
      BatchBuilder candidates = waiting[cut];
      if (candidates != null) {
        if (carried != null) {
          candidates.addRange(carried, 0, carried.size());
        }
        carried = thin(candidates);
      }
      if (carried != null) {
        parcels.add(new Split.Parcel(forward ? cut + 1 : cut, carried));
      }
    }
    return parcels;
  }

  private Batch thin(BatchBuilder candidates) {
    return lane.carry().thin(candidates.build(), types, lane.position(), forward);
  }
}
