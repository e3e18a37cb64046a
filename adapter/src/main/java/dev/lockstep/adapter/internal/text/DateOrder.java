package dev.lockstep.adapter.internal.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The order of day, month and year in a date of three numbers that does not start with 4 digits.
 */
public enum DateOrder {
  DMY,
  MDY,
  YMD;

  /** The set of every order, as bits. */
  public static final int ALL = 0b111;

  private static final Pattern PATTERN =
      Pattern.compile("(?i)(dd?[-/.]mm?[-/.]yy)|(mm?[-/.]dd?[-/.]yy)|yy[-/.]mm?[-/.]d");

  @SuppressWarnings("EnumOrdinal") // Sets of orders are bits, since one is made for every cell.
  int bit() {
    return 1 << ordinal();
  }

  /** Returns the orders, as bits, that a pattern such as {@code dd/mm/yyyy} in a heading leaves. */
  public static int ofHeading(String heading) {
    Matcher pattern = PATTERN.matcher(heading);
    return !pattern.find()
        ? ALL
        : (pattern.group(1) != null ? DMY : pattern.group(2) != null ? MDY : YMD).bit();
  }

  /** Returns the first order in a set, or {@link #DMY} if it is empty. */
  static DateOrder firstOf(int orders) {
    return orders == 0 || (orders & DMY.bit()) != 0 ? DMY : (orders & MDY.bit()) != 0 ? MDY : YMD;
  }
}
