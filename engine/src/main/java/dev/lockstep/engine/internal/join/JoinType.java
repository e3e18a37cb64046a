package dev.lockstep.engine.internal.join;

/** Which rows a join returns, besides or instead of the matched pairs. */
public enum JoinType {
  INNER,
  /** Adds the driver rows without a match. */
  LEFT,
  /** Adds the probe rows that no driver row picked. */
  RIGHT,
  FULL,
  /** Returns only the driver rows without a match. */
  ANTI;

  boolean keepsUnmatchedDriver() {
    return this == LEFT || this == FULL || this == ANTI;
  }

  public boolean keepsUnmatchedProbe() {
    return this == RIGHT || this == FULL;
  }
}
