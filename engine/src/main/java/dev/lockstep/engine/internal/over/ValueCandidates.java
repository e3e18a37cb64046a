package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Vector;

/** Numbers the rows that a function may take a value from: all, or with IGNORE NULLS fewer. */
final class ValueCandidates {
  private final boolean all;
  private final int[] before;
  private final int[] rows;

  ValueCandidates(Vector values, boolean ignoreNulls) {
    all = !ignoreNulls || values.nulls() == null;
    int size = all ? 0 : values.size();
    before = new int[size + 1];
    rows = new int[size];
    for (int row = 0; row < size; row++) {
      rows[before[row]] = row;
      before[row + 1] = before[row] + (values.isNull(row) ? 0 : 1);
    }
  }

  /** Returns how many candidates come before a row. */
  int before(int row) {
    return all ? row : before[row];
  }

  int row(int candidate) {
    return all ? candidate : rows[candidate];
  }
}
