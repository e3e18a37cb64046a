package dev.lockstep.engine.internal.aggregate;

/** The values of a group that are not NULL, by their rank from 0. There is at least one. */
public interface SortedValues {
  int size();

  /** Returns a stored value. */
  Object get(int rank);

  /** Returns a value that is a number. */
  default double number(int rank) {
    return ((Number) get(rank)).doubleValue();
  }
}
