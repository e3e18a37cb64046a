package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Vector;

/**
 * The running state of one aggregate function for many groups, numbered from 0. GROUP BY, time
 * windows and sliding window joins all work through it, so each function is written once. One
 * thread uses it at a time. The rows of a group arrive in the order of the input.
 */
public interface Accumulator {
  /** Makes room for the groups below {@code groups}. New groups are empty. */
  void ensureCapacity(int groups);

  /** Adds the rows from {@code from} up to, but without, {@code to} to one group. */
  void add(Batch rows, int from, int to, int group);

  /** Adds each row from {@code from} up to, but without, {@code to} to {@code groups[row]}. */
  void add(Batch rows, int from, int to, int[] groups);

  /**
   * For each {@code i} below {@code count} in turn, makes {@code groups[i]} what it would be had it
   * gone on to see the rows of {@code sourceGroups[i]}, which is left as it is. The source belongs
   * to the same function and may be this accumulator, in which case a step sees what the steps
   * before it wrote; one call can so compute running totals. No step merges a group into itself.
   */
  void merge(Accumulator source, int[] sourceGroups, int[] groups, int count);

  /**
   * Makes the empty group i the aggregate of range i, in a time that does not grow with their
   * overlap. Returns false, and leaves the groups as they were, if there is no such way for these
   * rows.
   */
  default boolean setRanges(Batch rows, RowRanges ranges) {
    return false;
  }

  /** Empties the groups from {@code from} up to, but without, {@code to}. */
  void reset(int from, int to);

  /** Returns the values of the first {@code count} of the given groups, which stay usable. */
  Vector results(int[] groups, int count);

  /** Returns roughly how much memory the state takes. It is called once per batch. */
  long bytes();

  /** Returns the length to which an array of {@code length} groups should grow to hold more. */
  static int grownCapacity(int length, int groups) {
    return Math.max(groups, length + length / 2);
  }
}
