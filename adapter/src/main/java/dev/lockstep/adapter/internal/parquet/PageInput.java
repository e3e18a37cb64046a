package dev.lockstep.adapter.internal.parquet;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;

import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.io.MalformedFile;

/** A position in a part of a padded array, which refuses to move past the part's end. */
final class PageInput {
  private final byte[] bytes;
  private final int end;
  private int position;

  PageInput(byte[] bytes, int from, int to) {
    this.bytes = bytes;
    this.position = from;
    this.end = to;
  }

  byte[] bytes() {
    return bytes;
  }

  int remaining() {
    return end - position;
  }

  /** Returns an input that stands at the same place and moves on its own. */
  PageInput copy() {
    return new PageInput(bytes, position, end);
  }

  /** Returns the rest in an array of its own, which outlasts the buffer that this one lies in. */
  PageInput detach() {
    byte[] own = new byte[remaining() + LittleEndian.PADDING];
    System.arraycopy(bytes, position, own, 0, remaining());
    return new PageInput(own, 0, remaining());
  }

  /** Moves past some bytes, and returns the index of the first. */
  int take(long count) {
    check(count >= 0 && count <= end - position, "a page ends before its values do");
    position += (int) count;
    return position - (int) count;
  }

  /** Moves past some bytes, and returns them as an input of their own. */
  PageInput split(long count) {
    int from = take(count);
    return new PageInput(bytes, from, position);
  }

  int readByte() {
    return bytes[take(1)] & 0xFF;
  }

  int readInt() {
    return LittleEndian.getInt(bytes, take(Integer.BYTES));
  }

  long readVarying() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = readByte();
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw MalformedFile.corrupt("a number is too long");
  }

  long readZigzag() {
    long value = readVarying();
    return (value >>> 1) ^ -(value & 1);
  }

  /** Reads {@code count} numbers of up to 32 bits, after {@code skipped} of them, in place. */
  void unpack(long skipped, int width, int[] values, int offset, int count) {
    check((skipped + count) * width <= 8L * remaining(), "a page ends before its values do");
    long bit = 8L * position + skipped * width;
    int mask = (int) ((1L << width) - 1);
    byte[] packed = bytes;
    int at = offset;
    int stop = offset + count;
    // A word that is read from the middle of a byte has 57 bits for certain.
    if (width <= 14) {
      for (; at < stop - 3; at += 4, bit += 4L * width) {
        long word = LittleEndian.getLong(packed, (int) (bit >>> 3)) >>> (bit & 7);
        values[at] = (int) word & mask;
        word >>>= width;
        values[at + 1] = (int) word & mask;
        word >>>= width;
        values[at + 2] = (int) word & mask;
        values[at + 3] = (int) (word >>> width) & mask;
      }
    } else if (width <= 28) {
      for (; at < stop - 1; at += 2, bit += 2L * width) {
        long word = LittleEndian.getLong(packed, (int) (bit >>> 3)) >>> (bit & 7);
        values[at] = (int) word & mask;
        values[at + 1] = (int) (word >>> width) & mask;
      }
    }
    for (; at < stop; at++, bit += width) {
      values[at] = (int) (LittleEndian.getLong(packed, (int) (bit >>> 3)) >>> (bit & 7)) & mask;
    }
  }

  /** Reads {@code count} numbers of {@code width} bits, after {@code skipped} of them, in place. */
  void unpack(long skipped, int width, long[] values, int offset, int count) {
    check((skipped + count) * width <= 8L * remaining(), "a page ends before its values do");
    long bit = 8L * position + skipped * width;
    long mask = width == Long.SIZE ? -1 : (1L << width) - 1;
    byte[] packed = bytes;
    if (width <= Long.SIZE - 7) {
      for (int i = offset; i < offset + count; i++, bit += width) {
        values[i] = LittleEndian.getLong(packed, (int) (bit >>> 3)) >>> (bit & 7) & mask;
      }
      return;
    }
    for (int i = offset; i < offset + count; i++, bit += width) {
      int at = (int) (bit >>> 3);
      long high = (packed[at + Long.BYTES] & 0xFFL) << 1 << (63 - (bit & 7));
      values[i] = (LittleEndian.getLong(packed, at) >>> (bit & 7) | high) & mask;
    }
  }
}
