package dev.lockstep.adapter.internal.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.math.BigDecimal;

/** Reads a number from bytes, and describes the last one that it read. */
public final class NumberText {
  /** A long holds any number of this many digits. */
  private static final int LONG_DIGITS = 18;

  private static final long LARGEST_EXACT = 1L << 53;

  /** Each of these is exact, so one operation with it is rounded correctly. */
  private static final double[] POWERS_OF_TEN = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private static final int LARGEST_EXPONENT = 330;

  private final byte point;
  private final byte separator;

  private byte[] bytes = {};
  private int from;
  private int to;
  private boolean negative;
  private long digits;
  private int wholeDigits;
  private int scale;
  private int exponent;
  private boolean hasPoint;
  private boolean hasExponent;
  private boolean grouped;
  private boolean padded;
  private boolean accounting;

  /** NaN or an infinity, else 0. */
  private double special;

  /** Reads {@code 1.234,5} if {@code decimalComma}, and else {@code 1,234.5}. */
  public NumberText(boolean decimalComma) {
    point = (byte) (decimalComma ? ',' : '.');
    separator = (byte) (decimalComma ? '.' : ',');
  }

  /** Returns whether some bytes are a number. */
  public boolean read(byte[] text, int start, int end) {
    accounting = false;
    if (scan(text, start, end)) {
      return true;
    }
    byte[] simple = CellText.simplify(text, start, end, '\'');
    return simple == null
        ? scanAccounting(text, start, end)
        : scan(simple, 0, simple.length) || scanAccounting(simple, 0, simple.length);
  }

  private boolean scanAccounting(byte[] text, int start, int end) {
    boolean bracketed = end - start > 2 && text[start] == '(' && text[end - 1] == ')';
    if (!bracketed && (end - start < 2 || text[end - 1] != '-')) {
      return false;
    }
    int first = bracketed ? start + 1 : start;
    byte[] signed = new byte[end - first];
    signed[0] = '-';
    System.arraycopy(text, first, signed, 1, signed.length - 1);
    accounting = true;
    return scan(signed, 0, signed.length);
  }

  /** Returns whether it is negative as ledgers write that: {@code (5)} or {@code 5-}. */
  boolean isAccounting() {
    return accounting;
  }

  /** Returns whether it has neither a point nor an exponent, and is finite. */
  boolean isInteger() {
    return !hasPoint && !isFloating();
  }

  /** Returns whether it is written as only a floating-point number can be. */
  boolean isFloating() {
    return hasExponent || !isFinite();
  }

  boolean isFinite() {
    return special == 0;
  }

  boolean isInfinite() {
    return Double.isInfinite(special);
  }

  boolean hasPoint() {
    return hasPoint;
  }

  /** Returns whether its thousands are set apart. */
  boolean isGrouped() {
    return grouped;
  }

  /** Returns whether it starts with a needless zero, as codes do and quantities do not. */
  boolean isPadded() {
    return padded;
  }

  int wholeDigits() {
    return wholeDigits;
  }

  int scale() {
    return scale;
  }

  /** Returns whether {@link #unscaled} times ten to the power of minus {@link #scale} is exact. */
  boolean isShort() {
    // Nineteen digits cannot wrap a long around to a positive value.
    return !isFloating() && wholeDigits + scale <= LONG_DIGITS + 1 && digits >= 0;
  }

  long unscaled() {
    return negative ? -digits : digits;
  }

  /** Returns the value of a finite number. */
  BigDecimal toDecimal() {
    if (isShort()) {
      return BigDecimal.valueOf(unscaled(), scale);
    }
    return new BigDecimal(canonical());
  }

  double toDouble() {
    int power = exponent - scale;
    if (special != 0) {
      return negative ? -special : special;
    }
    if (wholeDigits + scale <= LONG_DIGITS
        && digits <= LARGEST_EXACT
        && Math.abs(power) < POWERS_OF_TEN.length) {
      double size = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power];
      return negative ? -size : size;
    }
    return grouped || point != '.'
        ? JavaDoubleParser.parseDouble(canonical())
        : JavaDoubleParser.parseDouble(bytes, from, to - from);
  }

  private String canonical() {
    return CellText.raw(bytes, from, to)
        .replace(Character.toString(separator), "")
        .replace("'", "")
        .replace(',', '.');
  }

  private boolean scan(byte[] text, int start, int end) {
    if (start == end) {
      return false;
    }
    if (bytes != text) {
      bytes = text;
    }
    from = start;
    to = end;
    negative = text[start] == '-';
    digits = 0;
    scale = 0;
    exponent = 0;
    hasExponent = false;
    grouped = false;
    special = 0;
    int first = negative || text[start] == '+' ? start + 1 : start;
    int at = readDigits(first);
    wholeDigits = at - first;
    padded = wholeDigits > 1 && text[first] == '0';
    if (at < end && text[at] != point && wholeDigits > 0 && wholeDigits <= 3) {
      at = text[first] == '0' ? at : readGroups(at);
    }
    hasPoint = at < end && text[at] == point;
    if (hasPoint) {
      int fraction = at + 1;
      at = readDigits(fraction);
      scale = at - fraction;
    }
    if (wholeDigits + scale == 0) {
      return readSpecial(first);
    }
    return at == end || readExponent(at);
  }

  private int readDigits(int start) {
    byte[] text = bytes;
    long value = digits;
    int at = start;
    for (; at < to; at++) {
      int digit = text[at] - '0';
      if (digit < 0 || digit > 9) {
        break;
      }
      value = 10 * value + digit;
    }
    digits = value;
    return at;
  }

  /** Reads groups of three digits. At a bad one it stops on the mark, which fails the number. */
  private int readGroups(int start) {
    byte mark = bytes[start];
    int at = start;
    while ((mark == separator || mark == '\'')
        && at < to
        && bytes[at] == mark
        && readDigits(at + 1) == at + 4) {
      at += 4;
      wholeDigits += 3;
      grouped = true;
    }
    return at;
  }

  private boolean readExponent(int start) {
    if ((bytes[start] | 0x20) != 'e' || start + 1 == to) {
      return false;
    }
    boolean down = bytes[start + 1] == '-';
    int first = down || bytes[start + 1] == '+' ? start + 2 : start + 1;
    int size = 0;
    for (int at = first; at < to; at++) {
      int digit = bytes[at] - '0';
      size = 10 * size + digit;
      if (digit < 0 || digit > 9 || size > LARGEST_EXPONENT) {
        return false;
      }
    }
    hasExponent = true;
    exponent = down ? -size : size;
    return first < to && (wholeDigits + exponent < 300 || Double.isFinite(toDouble()));
  }

  private boolean readSpecial(int start) {
    if (CellText.isWord(bytes, start, to, "nan")) {
      special = Double.NaN;
    } else if (CellText.isWord(bytes, start, to, "inf")
        || CellText.isWord(bytes, start, to, "infinity")) {
      special = Double.POSITIVE_INFINITY;
    }
    return special != 0;
  }
}
