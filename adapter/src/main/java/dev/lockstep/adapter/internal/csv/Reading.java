package dev.lockstep.adapter.internal.csv;

import dev.lockstep.engine.Type;

/**
 * How the cells of a column become values.
 *
 * @param epochDigits the fraction digits in a timestamp that is written as a number, or -1
 */
record Reading(Type type, boolean decimalComma, DateOrder order, int epochDigits) {
  static Reading of(Type type) {
    return new Reading(type, false, DateOrder.DMY, -1);
  }
}
