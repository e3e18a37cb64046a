package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;

/** Looks for one key by reading key columns backwards, which needs no table and no hashing. */
final class KeyScan {
  private KeyScan() {}

  /** Returns whether keys like these can be looked for. */
  static boolean supports(Batch keys) {
    for (int column = 0; column < keys.width(); column++) {
      if (!(keys.column(column) instanceof LongVector
          || keys.column(column) instanceof TextVector)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the last row in {@code [from, to)} with the key of a row of {@code wanted}, or -1. */
  static int lastIndexOf(Batch keys, int from, int to, Batch wanted, int wantedRow) {
    Vector lead = keys.column(0);
    Vector wantedLead = wanted.column(0);
    boolean isNull = wantedLead.isNull(wantedRow);
    long value = isNull ? 0 : storedForm(lead, wantedLead, wantedRow);
    int row = to;
    do {
      if (isNull) {
        row--;
      } else if (lead instanceof TextVector text) {
        row = value < 0 ? -1 : lastIndexOf(text.codes(), from, row, (int) value);
      } else {
        row = lastIndexOf(((LongVector) lead).values(), from, row, value);
      }
    } while (row >= from && !equal(keys, row, wanted, wantedRow));
    return row >= from ? row : -1;
  }

  private static long storedForm(Vector target, Vector source, int row) {
    if (target instanceof TextVector text) {
      TextVector other = (TextVector) source;
      int code = other.codes()[row];
      return text.dictionary() == other.dictionary()
          ? code
          : text.dictionary().find(other.dictionary().get(code));
    }
    return ((LongVector) source).values()[row];
  }

  private static int lastIndexOf(int[] codes, int from, int to, int code) {
    for (int row = to - 1; row >= from; row--) {
      if (codes[row] == code) {
        return row;
      }
    }
    return -1;
  }

  private static int lastIndexOf(long[] values, int from, int to, long value) {
    for (int row = to - 1; row >= from; row--) {
      if (values[row] == value) {
        return row;
      }
    }
    return -1;
  }

  private static boolean equal(Batch left, int leftRow, Batch right, int rightRow) {
    for (int column = 0; column < left.width(); column++) {
      if (!equal(left.column(column), leftRow, right.column(column), rightRow)) {
        return false;
      }
    }
    return true;
  }

  private static boolean equal(Vector left, int leftRow, Vector right, int rightRow) {
    if (left.isNull(leftRow) || right.isNull(rightRow)) {
      return left.isNull(leftRow) && right.isNull(rightRow);
    }
    if (left instanceof TextVector one && right instanceof TextVector other) {
      String text = one.dictionary().get(one.codes()[leftRow]);
      return text.equals(other.dictionary().get(other.codes()[rightRow]));
    }
    return ((LongVector) left).values()[leftRow] == ((LongVector) right).values()[rightRow];
  }
}
