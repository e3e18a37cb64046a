package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import java.util.List;

/**
 * Makes the probe columns of a match that is not one stored row: under IGNORE NULLS each column has
 * a row of its own, and under INTERPOLATE it lies between two rows.
 */
final class BlendedColumns {
  private final JoinRun run;
  private final RangeMerge merge;
  private final List<Integer> notNullColumns;
  private final boolean interpolates;

  BlendedColumns(JoinRun run, RangeMerge merge, List<Integer> notNullColumns) {
    this.run = run;
    this.merge = merge;
    this.notNullColumns = notNullColumns;
    this.interpolates = run.join().pick().kind() == Pick.Kind.INTERPOLATE;
  }

  /** Empties the range of each settled driver row that has neither a hit nor both neighbours. */
  void dropHalfMatches() {
    PickSearch main = merge.searches().get(0);
    for (int row = merge.first(); interpolates && row < merge.end(); row++) {
      if (rowBefore(0, row) < 0) {
        main.to()[row] = main.from()[row];
      }
    }
  }

  /** Returns a probe column for pairs whose probe rows are those of the first search. */
  Vector gather(int column, int[] driverRows, int[] probeRows, int count) {
    int search = (notNullColumns.indexOf(column) + 1) * (interpolates ? 2 : 1);
    int[] rows = new int[count];
    for (int i = 0; i < count; i++) {
      boolean paired = driverRows[i] >= 0 && probeRows[i] >= 0;
      rows[i] = paired ? rowBefore(search, driverRows[i]) : probeRows[i];
    }
    Vector source = merge.window().rows().column(column);
    Vector gathered = source.gather(rows, count);
    if (interpolates && column == run.window().probe().column()) {
      long[] times = new long[count];
      for (int i = 0; i < count; i++) {
        times[i] = merge.driver().anchors()[driverRows[i]];
      }
      return new LongVector(times, gathered.nulls(), count);
    }
    if (interpolates && isLinear(column)) {
      return interpolate((DoubleVector) source, search, driverRows, rows, count);
    }
    return gathered;
  }

  private boolean isLinear(int column) {
    return run.probeTypes().get(column).storage() == Type.Storage.DOUBLE
        && !run.isTimeOrKey(column);
  }

  private Vector interpolate(
      DoubleVector source, int search, int[] driverRows, int[] rows, int count) {
    long[] times = merge.window().times();
    double[] stored = source.values();
    double[] values = new double[count];
    boolean[] nulls = new boolean[count];
    for (int i = 0; i < count; i++) {
      int row = driverRows[i];
      int before = rows[i];
      int after = before < 0 || isHit(row, before) ? before : firstRow(search + 1, row);
      if (before < 0 || source.isNull(before) || source.isNull(after)) {
        nulls[i] = true;
      } else if (stored[before] == stored[after] || before == after) {
        values[i] = stored[before];
      } else {
        double elapsed =
            distance(times[before], merge.driver().anchors()[row]) + merge.driver().fraction(row);
        double share = elapsed / distance(times[before], times[after]);
        values[i] = stored[before] + (stored[after] - stored[before]) * share;
      }
    }
    return new DoubleVector(values, nulls, count);
  }

  /** Returns the row that a search picked; under INTERPOLATE, only if it is a hit or has a mate. */
  private int rowBefore(int search, int row) {
    int before = firstRow(search, row);
    boolean usable =
        !interpolates || before < 0 || isHit(row, before) || firstRow(search + 1, row) >= 0;
    return usable ? before : -1;
  }

  private int firstRow(int index, int row) {
    PickSearch search = merge.searches().get(index);
    int place = search.from()[row];
    return place < search.to()[row] ? search.groups().rows()[place] : -1;
  }

  private boolean isHit(int row, int probeRow) {
    return merge.window().times()[probeRow] == merge.driver().anchors()[row]
        && merge.driver().fraction(row) == 0;
  }

  private static double distance(long from, long to) {
    return to - from >= 0 ? (double) (to - from) : (double) to - (double) from;
  }
}
