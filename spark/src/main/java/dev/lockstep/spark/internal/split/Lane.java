package dev.lockstep.spark.internal.split;

/**
 * Which tasks get the rows of one input: those within reach of a row, and those it is carried to.
 */
public record Lane(Position position, Reach reach, Carry carry) {
  /** Returns a lane that gives each row to the one task that owns its position. */
  public static Lane exact(Position position) {
    return new Lane(position, Reach.NONE, Carry.NONE);
  }
}
