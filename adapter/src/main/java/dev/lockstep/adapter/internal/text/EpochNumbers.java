package dev.lockstep.adapter.internal.text;

/** Tells the unit of a time that is written as a count since 1970. */
public final class EpochNumbers {
  /** The years 1980 to 2100, in which a number's size tells its unit. */
  private static final double FIRST_SECOND = 315_532_800;

  private static final double LAST_SECOND = 4_102_444_800.0;

  private EpochNumbers() {}

  /** Returns the digits of the unit, 0, 3, 6 or 9, in which a number is a recent time, or -1. */
  public static int digits(double count) {
    double perSecond = 1;
    for (int digits = 0; digits <= 9; digits += 3) {
      if (count >= FIRST_SECOND * perSecond && count <= LAST_SECOND * perSecond) {
        return digits;
      }
      perSecond *= 1000;
    }
    return -1;
  }
}
