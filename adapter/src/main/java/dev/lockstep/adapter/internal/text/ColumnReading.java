package dev.lockstep.adapter.internal.text;

import dev.lockstep.engine.Type;

/**
 * How the cells of a column become values.
 *
 * @param epochDigits the fraction digits in a timestamp that is written as a number since 1970, or
 *     {@link #SPELLED} or {@link #SERIAL_DAYS}
 */
record ColumnReading(Type type, boolean decimalComma, DateOrder order, int epochDigits) {
  /** Times are not written as numbers. */
  static final int SPELLED = -1;

  /** Times are days and their fractions, as spreadsheets count them. */
  static final int SERIAL_DAYS = -2;

  static ColumnReading of(Type type) {
    return new ColumnReading(type, false, DateOrder.DMY, SPELLED);
  }
}
