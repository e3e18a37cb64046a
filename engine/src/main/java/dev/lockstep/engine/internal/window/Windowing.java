package dev.lockstep.engine.internal.window;

import java.util.List;

/** How the rows of a partition are cut into windows. Lengths are in the time column's ticks. */
public sealed interface Windowing {
  /** Windows that begin at regular times. Their end is the first time after them. */
  record ByTime(Intervals intervals) implements Windowing {}

  /** A window of {@code size} rows begins at every {@code step}th row. */
  record ByCount(long size, long step) implements Windowing {}

  /** A window goes on while no row comes more than {@code gap} after the one before. */
  record BySession(long gap) implements Windowing {}

  /** A window goes on while the values of some columns, NULLs apart, stay the same. */
  record ByState(List<Integer> columns, Extension extension) implements Windowing {}

  /** A window runs from a row where one BOOLEAN column is true to the next where another is. */
  record ByEvent(int opens, int closes, Streak opening, Streak closing) implements Windowing {}

  /** For how long a condition must hold: for so many rows and ticks, or for either. */
  record Streak(long rows, long ticks, boolean either) {
    boolean isMet(long rowsSoFar, long ticksSoFar) {
      boolean lasts = Long.compareUnsigned(ticksSoFar, ticks) >= 0;
      return either ? rowsSoFar >= rows || lasts : rowsSoFar >= rows && lasts;
    }
  }

  /** Which state window takes the time, and the rows without a state, between two windows. */
  enum Extension {
    NONE,
    /** The earlier window does. */
    FORWARD,
    /** The later window does. */
    BACKWARD;

    /** Returns the extension that SQL calls 0, 1 or 2. */
    public static Extension numbered(int number) {
      return values()[number];
    }
  }
}
