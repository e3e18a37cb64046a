package dev.lockstep.postgres.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Longs;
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

  /** The digits of a smaller number fit in the bytes of a long. */
  private static final long WORD_LIMIT = 100_000_000;

  private static final long ZEROS = word("00000000");
  private static final long POINT_AND_ZEROS = word(".0000000");
  private static final long ZERO_CLOCK = word("00:00:00");

  private byte[] bytes = new byte[FIRST_CAPACITY];
  private int size;

  private static VarHandle view(Class<?> array) {
    return MethodHandles.byteArrayViewVarHandle(array, ByteOrder.BIG_ENDIAN);
  }

  private static long word(String text) {
    return Longs.fromByteArray(text.getBytes(UTF_8));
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
    if (value >= WORD_LIMIT || width > Long.BYTES) {
      putDigits(value / WORD_LIMIT, Math.max(1, width - Long.BYTES));
      putDigits(value % WORD_LIMIT, Long.BYTES);
      return;
    }
    long digits = digitsOf(value);
    int length = Math.max(width, Long.BYTES - Long.numberOfLeadingZeros(digits) / Byte.SIZE);
    putFirstBytes((digits | ZEROS) << Byte.SIZE * (Long.BYTES - length), length);
  }

  /** Writes a fraction of up to 7 digits after a point, without its last zeros; nothing for 0. */
  public final void putFraction(long fraction, int width) {
    if (fraction != 0) {
      long digits = digitsOf(fraction) << Byte.SIZE * (Long.BYTES - 1 - width);
      int length = Long.BYTES - Long.numberOfTrailingZeros(digits) / Byte.SIZE;
      putFirstBytes(digits | POINT_AND_ZEROS, length);
    }
  }

  /** Writes three numbers below 100, each in two digits, with colons between them. */
  public final void putClock(int hours, int minutes, int seconds) {
    long numbers = (long) hours << 48 | (long) minutes << 24 | seconds;
    long tens = (numbers * 103 >>> 10) & 0x000F_0000_0F00_000FL;
    putLong(tens << Byte.SIZE | (numbers - 10 * tens) | ZERO_CLOCK);
  }

  /**
   * Returns the eight digits of a number, one in each byte. It halves all the parts of the word at
   * once, dividing by multiplying, where a loop would wait for each division in turn.
   */
  private static long digitsOf(long value) {
    long fours = (value / 10_000) << Integer.SIZE | value % 10_000;
    long hundreds = (fours * 10_486 >>> 20) & 0x0000_007F_0000_007FL;
    long twos = hundreds << Short.SIZE | (fours - 100 * hundreds);
    long tens = (twos * 103 >>> 10) & 0x000F_000F_000F_000FL;
    return tens << Byte.SIZE | (twos - 10 * tens);
  }

  private void putFirstBytes(long word, int count) {
    putLong(word);
    size -= Long.BYTES - count;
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
