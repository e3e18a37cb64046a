package dev.lockstep.adapter.internal.text;

import java.math.BigDecimal;

/** What all the numbers of a column are like, when read with one of the two decimal marks. */
final class NumberProfile {
  /** A double holds any whole number of this many digits. */
  private static final int DOUBLE_DIGITS = 15;

  /** Whether every number can be read with this mark. The rest means nothing otherwise. */
  boolean readable = true;

  boolean hasPoint;
  boolean floating;
  boolean grouped;
  boolean padded;

  /** Whether all are whole and written like {@code (1)}, as labels are. */
  boolean labels = true;

  /** Whether a whole number is too long for a double, or for a long. */
  boolean exceedsDouble;

  boolean exceedsLong;
  int wholeDigits;
  int scale;
  double least = Double.POSITIVE_INFINITY;
  double greatest = Double.NEGATIVE_INFINITY;

  /** Adds the number last read; its size is noted only if {@code measures}. */
  void add(NumberText number, boolean measures) {
    hasPoint |= number.hasPoint();
    floating |= number.isFloating();
    grouped |= number.isGrouped();
    padded |= number.isPadded();
    labels &= number.isAccounting() && !number.hasPoint();
    wholeDigits = Math.max(wholeDigits, number.wholeDigits());
    scale = Math.max(scale, number.scale());
    if (number.wholeDigits() > DOUBLE_DIGITS && number.isInteger()) {
      addLong(number);
    }
    if (measures) {
      double value = number.toDouble();
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
  }

  private void addLong(NumberText number) {
    if (number.isShort()) {
      long value = number.unscaled();
      exceedsDouble |= (long) (double) value != value || value == Long.MAX_VALUE;
    } else if (number.wholeDigits() > TypeInference.DECIMAL_DIGITS) {
      exceedsLong = true;
      exceedsDouble = true;
    } else {
      BigDecimal value = number.toDecimal();
      exceedsLong |= value.toBigInteger().bitLength() >= Long.SIZE;
      exceedsDouble |= new BigDecimal(number.toDouble()).compareTo(value) != 0;
    }
  }

  void merge(NumberProfile other) {
    readable &= other.readable;
    hasPoint |= other.hasPoint;
    floating |= other.floating;
    grouped |= other.grouped;
    padded |= other.padded;
    labels &= other.labels;
    exceedsDouble |= other.exceedsDouble;
    exceedsLong |= other.exceedsLong;
    wholeDigits = Math.max(wholeDigits, other.wholeDigits);
    scale = Math.max(scale, other.scale);
    least = Math.min(least, other.least);
    greatest = Math.max(greatest, other.greatest);
  }
}
