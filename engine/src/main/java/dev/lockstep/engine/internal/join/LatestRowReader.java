package dev.lockstep.engine.internal.join;

import static dev.lockstep.engine.internal.join.RetainedRows.NONE;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the commonest time join, in which a driver row gets the one latest row of its key. */
final class LatestRowReader implements BatchReader {
  private final JoinRun run;
  private final PairColumns output;
  private final DriverRows driver;
  private @Nullable LatestRowMerge merge;
  private int[] keptRows = {};

  LatestRowReader(JoinRun run, PairColumns output) {
    this.run = run;
    this.output = output;
    this.driver = new DriverRows(run);
  }

  static boolean serves(JoinSpec join) {
    TimeWindow window = join.window();
    return join.pick().equals(new Pick(Pick.Kind.LATEST, 1, false, false))
        && join.condition() == null
        && !join.type().keepsUnmatchedProbe()
        && window != null
        && window.highAscends();
  }

  @Override
  public @Nullable Batch next() {
    while (driver.next()) {
      Batch batch;
      if (driver.allExcluded()) {
        long[] none = new long[driver.size()];
        Arrays.fill(none, NONE);
        batch = pairs(new RetainedRows(run.probeTypes(), run.execution()), none);
      } else {
        if (merge == null) {
          merge = new LatestRowMerge(run, driver);
        }
        long[] matches = merge.match();
        dropNonCandidates(merge.store(), matches);
        batch = pairs(merge.store(), matches);
      }
      if (batch.size() > 0) {
        return batch;
      }
    }
    return null;
  }

  @Override
  public void close() {
    run.close();
  }

  private void dropNonCandidates(RetainedRows store, long[] matches) {
    int size = driver.size();
    if (driver.anyExcluded()) {
      for (int row = 0; row < size; row++) {
        matches[row] |= driver.isExcluded(row) ? NONE : 0;
      }
    }
    if (run.window().low() != null) {
      int timeColumn = run.window().probe().column();
      long[] times = ((LongVector) store.columns(matches, size).apply(timeColumn)).values();
      long[] low = driver.low();
      for (int row = 0; row < size; row++) {
        matches[row] |= times[row] < low[row] ? NONE : 0;
      }
    }
  }

  private Batch pairs(RetainedRows store, long[] matches) {
    int size = driver.size();
    int count = size;
    JoinType type = run.join().type();
    if (type != JoinType.LEFT) {
      keptRows = keptRows.length < size ? new int[size] : keptRows;
      boolean keepsMatched = type == JoinType.INNER;
      count = 0;
      for (int row = 0; row < size; row++) {
        long match = matches[row];
        keptRows[count] = row;
        matches[count] = match;
        count += (match != NONE) == keepsMatched ? 1 : 0;
      }
    }
    return output.gather(
        driver, count == size ? null : keptRows, store.columns(matches, count), count);
  }
}
