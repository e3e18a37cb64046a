package dev.lockstep.engine.internal;

import java.util.function.IntFunction;

/**
 * Says that an operator's rows ascend by a time that is never NULL, and that reading a range of it
 * costs about as much as the rows in the range. Joins use it to seek, and threads to share work.
 *
 * @param column the output column that holds the time, or -1 if it is not among the output
 * @param resident whether the batches are a table's own memory, which costs nothing to skip or keep
 * @param cuts given a number of parts, returns ascending times at which the second and later parts
 *     of about equal work begin; fewer, or none, if the input is too small to be worth cutting
 */
public record Timeline(int column, boolean resident, IntFunction<long[]> cuts) {
  /** Returns the timeline of an operator that computes its rows from those on this one. */
  public Timeline derived(int outputColumn) {
    return new Timeline(outputColumn, false, cuts);
  }
}
