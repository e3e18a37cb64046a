package dev.lockstep.adapter.internal.text;

import org.jspecify.annotations.Nullable;

/** How many cells of each kind a column has in some rows, and what they are like. */
final class ColumnProfile {

  long numbers;
  long times;
  long timesOfDay;
  long truths;
  long placeholders;

  /** Of the numbers, those that are infinite, as the open end of a period is too. */
  long infinities;

  /** Whether a time of day has dots. */
  boolean dotted;

  /** Whether a number or a truth value is not marked as a string. */
  boolean hasBareValues;

  /** The first cell that is neither NULL nor a number with a decimal point. */
  @Nullable TextFlaw firstOther;

  /** In a column that is plainly text, only the first few of each block are counted. */
  long texts;

  final NumberProfile withPoint = new NumberProfile();
  final NumberProfile withComma = new NumberProfile();

  @Nullable TextFlaw firstNumber;

  /** The first number that the two decimal marks read differently. */
  @Nullable TextFlaw ambiguousNumber;

  /** The orders of day and month, as bits, in which every date can be read. */
  int orders = DateOrder.ALL;

  /** The first date that two orders read differently. */
  @Nullable TextFlaw ambiguousDate;

  boolean hasClock;

  /** Whether a time gives its own offset or zone. */
  boolean hasZones;

  /** Whether a time is beyond the range of TIMESTAMP(9). */
  boolean reachesFar;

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
    infinities += other.infinities;
    dotted |= other.dotted;
    hasBareValues |= other.hasBareValues;
    firstOther = firstOther == null ? other.firstOther : firstOther;
    hasZones |= other.hasZones;
    reachesFar |= other.reachesFar;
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
