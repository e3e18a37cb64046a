package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;

/**
 * Finds the nearest candidates that satisfy a condition. All driver rows advance together, in
 * rounds that each try twice as many candidates as the last, so that the condition is evaluated on
 * whole batches and on at most about twice the pairs that matter.
 */
final class CandidateWalk {
  private final JoinRun run;
  private final DriverRows driver;
  private final PairCondition condition;
  private final int[] driverRows;
  private final int[] probeRows;
  private final int[] places;
  private int[] active = {};

  CandidateWalk(JoinRun run, DriverRows driver, JoinSpec.Condition condition) {
    this.run = run;
    this.driver = driver;
    this.condition = new PairCondition(run, condition);
    this.driverRows = new int[run.execution().batchSize()];
    this.probeRows = new int[driverRows.length];
    this.places = new int[driverRows.length];
  }

  /** Gives the search each passing candidate of some driver rows, until a row has enough. */
  void walk(PickSearch search, CandidateRanges candidates, Batch probe, int from, int to) {
    if (active.length < to - from) {
      active = new int[driver.size()];
    }
    int activeCount = to - from;
    for (int i = 0; i < activeCount; i++) {
      active[i] = from + i;
    }
    for (int width = 1; activeCount > 0; width = Math.min(2 * width, places.length)) {
      int count = 0;
      int stillActive = 0;
      for (int i = 0; i < activeCount; i++) {
        int row = active[i];
        if (search.hasEnough(row) || !candidates.hasNext(row)) {
          continue;
        }
        active[stillActive++] = row;
        if (count + width > places.length) {
          test(search, probe, count);
          count = 0;
        }
        for (int tried = 0; tried < width && candidates.hasNext(row); tried++) {
          driverRows[count] = row;
          places[count++] = candidates.next(row);
        }
      }
      test(search, probe, count);
      activeCount = stillActive;
    }
  }

  private void test(PickSearch search, Batch probe, int count) {
    run.execution().checkCancelled();
    int[] rows = search.groups().rows();
    for (int i = 0; i < count; i++) {
      probeRows[i] = rows[places[i]];
    }
    boolean[] passes = condition.test(driver, driverRows, probe, probeRows, count);
    for (int i = 0; i < count; i++) {
      if (passes[i]) {
        search.offer(driverRows[i], places[i]);
      }
    }
  }
}
