package dev.lockstep.adapter.internal.csv;

import org.jspecify.annotations.Nullable;

/** How many cells of each kind a column has in some rows, and what they are like. */
final class ColumnProfile {
  /** A cell to point at in a message. */
  record Example(TextStream file, long offset, String text) {}

  long numbers;
  long times;
  long timesOfDay;
  long truths;
  long placeholders;

  /** In a column that is plainly text, only the first few of each block are counted. */
  long texts;

  final NumberProfile withPoint = new NumberProfile();
  final NumberProfile withComma = new NumberProfile();

  @Nullable Example firstNumber;

  /** The first number that the two decimal marks read differently. */
  @Nullable Example ambiguousNumber;

  /** The orders of day and month, as bits, in which every date can be read. */
  int orders = DateOrder.ALL;

  /** The first date that two orders read differently. */
  @Nullable Example ambiguousDate;

  boolean hasClock;
  int fractionDigits;

  /** Returns the number of cells that hold something other than NULL. */
  long values() {
    return numbers + times + timesOfDay + truths + texts;
  }

  /** Adds the profile of later rows. */
  void merge(ColumnProfile other) {
    numbers += other.numbers;
    times += other.times;
    timesOfDay += other.timesOfDay;
    truths += other.truths;
    placeholders += other.placeholders;
    texts += other.texts;
    withPoint.merge(other.withPoint);
    withComma.merge(other.withComma);
    firstNumber = firstNumber == null ? other.firstNumber : firstNumber;
    ambiguousNumber = ambiguousNumber == null ? other.ambiguousNumber : ambiguousNumber;
    orders &= other.orders;
    ambiguousDate = ambiguousDate == null ? other.ambiguousDate : ambiguousDate;
    hasClock |= other.hasClock;
    fractionDigits = Math.max(fractionDigits, other.fractionDigits);
  }
}
