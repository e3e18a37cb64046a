package dev.lockstep.adapter.internal.csv;

/**
 * The order of day, month and year in a date of three numbers that does not start with 4 digits.
 */
enum DateOrder {
  DMY,
  MDY,
  YMD;

  /** The set of every order, as bits. */
  static final int ALL = 0b111;

  @SuppressWarnings("EnumOrdinal") // Sets of orders are bits, since one is made for every cell.
  int bit() {
    return 1 << ordinal();
  }

  /** Returns the first order in a set, or {@link #DMY} if it is empty. */
  static DateOrder firstOf(int orders) {
    return orders == 0 || (orders & DMY.bit()) != 0 ? DMY : (orders & MDY.bit()) != 0 ? MDY : YMD;
  }
}
