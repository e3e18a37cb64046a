package dev.lockstep.spark.internal.plan;

import dev.lockstep.engine.internal.sort.SortKey;
import dev.lockstep.spark.internal.split.InputLane;
import dev.lockstep.spark.internal.split.TimeReach;
import java.util.ArrayList;
import java.util.List;

/**
 * How a task can get its rows of one input with no shuffle: it scans its own range of a column, and
 * as far around it as it must see.
 *
 * @param leadsOrder whether the task sorts the input by this column before any other
 */
public record TimeScanLane(PlanStep.Scan scan, int column, TimeReach reach, boolean leadsOrder) {
  /**
   * Follows the time of each lane back to a scan. Returns nothing unless all of them get there, by
   * steps that give the same rows whichever task runs them.
   *
   * @param lanes one for each input, without a carry; or none
   */
  static List<TimeScanLane> of(List<GatheredInput> inputs, List<InputLane> lanes) {
    List<TimeScanLane> found = new ArrayList<>();
    for (InputLane lane : lanes) {
      GatheredInput input = inputs.get(found.size());
      PlanStep step = input.part().step();
      int column = lane.position().isPlain() ? lane.position().time() : -1;
      boolean leadsOrder = input.order().indexOf(SortKey.ascending(column)) == 0;
      while (column >= 0
          && step instanceof PlanStep.Local local
          && local.repeatable()
          && !local.passed().isEmpty()) {
        column = local.passed().get(column);
        step = local.inputs().get(0);
      }
      if (column < 0 || !(step instanceof PlanStep.Scan scan)) {
        return List.of();
      }
      found.add(new TimeScanLane(scan, column, lane.reach(), leadsOrder));
    }
    return found;
  }
}
