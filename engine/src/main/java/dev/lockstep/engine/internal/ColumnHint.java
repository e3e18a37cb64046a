package dev.lockstep.engine.internal;

import org.jspecify.annotations.Nullable;

/**
 * What a consumer requires of one column. Its input may leave out the rows that fail, where it can
 * tell so cheaply; the consumer still tests those that come. An expression that fails on a value
 * says nothing of it.
 *
 * @param onValue true for the values that are wanted, in a batch of that one column
 * @param onBounds true unless no wanted value lies among some rows, in a batch of three columns:
 *     their least value, their greatest, and whether they may have a NULL
 * @param tightens whether the answers may change during a run, from true to false
 */
public record ColumnHint(
    int column, @Nullable Expression onValue, @Nullable Expression onBounds, boolean tightens) {
  /** Returns the same hint for a column at another place. */
  public ColumnHint at(int otherColumn) {
    return new ColumnHint(otherColumn, onValue, onBounds, tightens);
  }
}
