package dev.lockstep.spark.internal.split;

/**
 * Which tasks get the rows of one input: those within reach of a row, and those it is carried to.
 */
public record InputLane(RowPosition position, TimeReach reach, CarriedRows carry) {
  /** Returns a lane that gives each row to the one task that owns its position. */
  public static InputLane exact(RowPosition position) {
    return new InputLane(position, TimeReach.NONE, CarriedRows.NONE);
  }
}
