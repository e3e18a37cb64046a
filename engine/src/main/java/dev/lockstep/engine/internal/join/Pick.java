package dev.lockstep.engine.internal.join;

/**
 * How a driver row chooses its matches among its candidates. They are output oldest first.
 *
 * @param limit at least 1
 * @param withTies whether rows as near as the last one picked come too
 * @param ignoreNulls whether each probe column takes its nearest value that is not NULL
 */
public record Pick(Kind kind, int limit, boolean withTies, boolean ignoreNulls) {
  public static final int NO_LIMIT = Integer.MAX_VALUE;

  /** Where the choice begins. */
  public enum Kind {
    /** The first rows; among equal times, those stored first. */
    EARLIEST,
    /** The last rows; among equal times, those stored last. */
    LATEST,
    /** The closest rows; at equal distance, those at or before the driver's time, from the last. */
    NEAREST,
    /** An exact hit, or one row whose DOUBLE columns lie between those of both neighbours. */
    INTERPOLATE,
    /** All, and the last row before the window unless one lies exactly on its start. */
    PREVAILING,
    /** Each row of either side with the latest row so far of the other. */
    SPLICE
  }

  public Pick {
    if (kind == Kind.INTERPOLATE || ignoreNulls) {
      limit = 1;
      withTies = false;
    }
    if (limit == NO_LIMIT && (kind == Kind.LATEST || kind == Kind.NEAREST)) {
      kind = Kind.EARLIEST;
    }
  }

  /** Returns whether every row in the window is a match. */
  public boolean takesAll() {
    return kind == Kind.EARLIEST && limit == NO_LIMIT;
  }

  /** Returns whether the search runs back in time for as long as it lacks matches. */
  boolean looksBack() {
    return kind != Kind.EARLIEST;
  }

  /** Returns whether the search runs forward in time for as long as it lacks matches. */
  boolean looksAhead() {
    return !takesAll() && kind != Kind.LATEST && kind != Kind.PREVAILING;
  }
}
