package dev.lockstep.engine.internal.window;

/** How the rows of a partition are cut into windows. Lengths are in the time column's ticks. */
public sealed interface Windowing {
  /** Windows that begin at regular times. Their end is the first time after them. */
  record ByTime(Intervals intervals) implements Windowing {}

  /** A window of {@code size} rows begins at every {@code step}th row. */
  record ByCount(long size, long step) implements Windowing {}

  /** A window goes on while no row comes more than {@code gap} after the one before. */
  record BySession(long gap) implements Windowing {}

  /** A window goes on while the values of a column, NULLs apart, stay the same. */
  record ByState(int column, Extension extension) implements Windowing {}

  /** A window runs from a row where one BOOLEAN column is true to the next where another is. */
  record ByEvent(int opens, int closes) implements Windowing {}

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
