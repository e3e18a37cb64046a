package dev.lockstep.rel.internal.table;

/**
 * What a timestamp was meant as. All are stored as instants, so only AT TIME ZONE, which goes one
 * way for each kind, needs to know.
 */
public enum TimeKind {
  /** A reading of some clock: a TIMESTAMP without a zone. */
  WALL_CLOCK,
  /** An instant: a TIMESTAMPTZ. */
  ZONED,
  UNKNOWN;

  /** Returns the kind of a result that mixes two. A wall-clock time yields, as in PostgreSQL. */
  public TimeKind and(TimeKind other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
