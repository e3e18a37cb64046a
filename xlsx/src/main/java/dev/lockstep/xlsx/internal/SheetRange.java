package dev.lockstep.xlsx.internal;

import dev.lockstep.adapter.internal.io.FileOptions;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A rectangle of cells. Rows count from 1 and columns from 0, and both ends are included. */
record SheetRange(int firstRow, int lastRow, int firstColumn, int lastColumn) {
  /** Excel's own limits. */
  static final SheetRange ALL = new SheetRange(1, 1 << 20, 0, (1 << 14) - 1);

  private static final Pattern SPELLING =
      Pattern.compile("([A-Z]{1,3})([1-9]\\d{0,6})?:([A-Z]{1,3})([1-9]\\d{0,6})?");

  /** Returns the cells that the option {@code range} gives, or all. */
  static SheetRange of(FileOptions options) {
    String given = options.text("range");
    if (given == null) {
      return ALL;
    }
    Matcher parts = SPELLING.matcher(given.toUpperCase(Locale.ROOT));
    if (!parts.matches()) {
      throw options.invalid("range", "cells such as 'B3:F100' or 'B3:F'");
    }
    return new SheetRange(
        row(parts.group(2), ALL.firstRow),
        row(parts.group(4), ALL.lastRow),
        column(parts.group(1)),
        column(parts.group(3)));
  }

  boolean holds(int row, int column) {
    return row >= firstRow && row <= lastRow && column >= firstColumn && column <= lastColumn;
  }

  private static int row(@Nullable String digits, int otherwise) {
    return digits == null ? otherwise : Integer.parseInt(digits);
  }

  private static int column(String letters) {
    return letters.chars().reduce(0, (number, letter) -> 26 * number + letter - 'A' + 1) - 1;
  }
}
