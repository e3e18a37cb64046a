package dev.lockstep.postgres.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A growing array of bytes, with numbers in the network's order. Writing allocates nothing. */
public class ByteSink {
  private static final VarHandle SHORTS = view(short[].class);
  private static final VarHandle INTS = view(int[].class);
  private static final VarHandle LONGS = view(long[].class);
  private static final int FIRST_CAPACITY = 1 << 12;
  private static final int KEPT_CAPACITY = 1 << 18;
  private static final int MOST_DIGITS = 19;

  private byte[] bytes = new byte[FIRST_CAPACITY];
  private int size;

  private static VarHandle view(Class<?> array) {
    return MethodHandles.byteArrayViewVarHandle(array, ByteOrder.BIG_ENDIAN);
  }

  public final int size() {
    return size;
  }

  /** Returns the backing array, which is valid until the next write. */
  public final byte[] array() {
    return bytes;
  }

  public final void truncate(int newSize) {
    size = newSize;
    if (size == 0 && bytes.length > KEPT_CAPACITY) {
      bytes = new byte[FIRST_CAPACITY];
    }
  }

  /** Adds room for some bytes, and returns where it starts. */
  private int extend(int count) {
    int start = size;
    if (count > bytes.length - start) {
      bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(start, count), 2 * bytes.length));
    }
    size = start + count;
    return start;
  }

  public final void putByte(int value) {
    int at = extend(1);
    bytes[at] = (byte) value;
  }

  public final void putShort(int value) {
    int at = extend(Short.BYTES);
    SHORTS.set(bytes, at, (short) value);
  }

  public final void putInt(int value) {
    int at = extend(Integer.BYTES);
    INTS.set(bytes, at, value);
  }

  public final void putLong(long value) {
    int at = extend(Long.BYTES);
    LONGS.set(bytes, at, value);
  }

  public final void putBytes(byte[] source, int offset, int length) {
    int at = extend(length);
    System.arraycopy(source, offset, bytes, at, length);
  }

  public final void putBytes(byte[] source) {
    putBytes(source, 0, source.length);
  }

  /** Writes text in UTF-8. */
  public final void putText(String text) {
    int start = extend(text.length());
    byte[] target = bytes;
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next >= 0x80) {
        size = start;
        putBytes(text.getBytes(UTF_8));
        return;
      }
      target[start + i] = (byte) next;
    }
  }

  /** Writes text that ends in a zero byte, and so may hold none. */
  public final void putString(String text) {
    putText(text.replace('\0', '?'));
    putByte(0);
  }

  /** Writes a number in decimal digits. */
  public final void putNumber(long value) {
    if (value == Long.MIN_VALUE) {
      putText(Long.toString(value));
      return;
    }
    if (value < 0) {
      putByte('-');
    }
    putDigits(Math.abs(value), 1);
  }

  /** Writes a number that is not negative, with zeros before it up to a width. */
  public final void putDigits(long value, int width) {
    int digits = 1;
    for (long bound = 10; digits < MOST_DIGITS && value >= bound; bound *= 10) {
      digits++;
    }
    int start = extend(Math.max(digits, width));
    long rest = value;
    for (int at = size - 1; at >= start; at--) {
      bytes[at] = (byte) ('0' + rest % 10);
      rest /= 10;
    }
  }

  /** Writes a fraction of some digits after a point, without its last zeros; nothing for 0. */
  public final void putFraction(long fraction, int digits) {
    if (fraction != 0) {
      putByte('.');
      putDigits(fraction, digits);
      while (bytes[size - 1] == '0') {
        size--;
      }
    }
  }

  /** Leaves room for the length of a value, and returns what {@link #endValue} needs. */
  public final int beginValue() {
    return extend(Integer.BYTES);
  }

  public final void endValue(int start) {
    setInt(start, size - start - Integer.BYTES);
  }

  final void setInt(int at, int value) {
    INTS.set(bytes, at, value);
  }
}
