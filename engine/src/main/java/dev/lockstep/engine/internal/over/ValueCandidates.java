package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;

/** Numbers the rows that a function may take a value from: all, or with IGNORE NULLS fewer. */
final class ValueCandidates {
  static final ValueCandidates ALL = new ValueCandidates(new LongVector(new long[0], null, 0));

  private final int[] before;
  private final int[] rows;

  /** Numbers the rows that are not NULL. */
  ValueCandidates(Vector values) {
    before = new int[values.size() + 1];
    rows = new int[values.size()];
    for (int row = 0; row < rows.length; row++) {
      rows[before[row]] = row;
      before[row + 1] = before[row] + (values.isNull(row) ? 0 : 1);
    }
  }

  /** Returns how many candidates come before a row. */
  int before(int row) {
    return this == ALL ? row : before[row];
  }

  int row(int candidate) {
    return this == ALL ? candidate : rows[candidate];
  }
}
