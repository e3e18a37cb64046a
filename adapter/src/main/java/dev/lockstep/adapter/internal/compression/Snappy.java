package dev.lockstep.adapter.internal.compression;

import dev.lockstep.adapter.internal.io.LittleEndian;
import java.util.Arrays;

/** Snappy's raw format: a length, and then literals and repeats that each begin with a tag. */
public final class Snappy {
  private static final int LITERAL = 0;
  private static final int NEAR_REPEAT = 1;
  private static final int REPEAT = 2;
  private static final int LONGEST_TAGGED_LITERAL = 60;
  private static final int LONGEST_REPEAT = 64;

  private final byte[] bytes;
  private final byte[] packed;
  private int size;

  private Snappy(byte[] bytes, int length) {
    this.bytes = bytes;
    this.packed = new byte[length + length / 6 + 2 * LittleEndian.PADDING];
  }

  /** Returns the number of bytes that the input gives. */
  public static int unpack(byte[] bytes, int from, int length, byte[] output) {
    int at = from;
    long stated = 0;
    for (int shift = 0, next = -1; next < 0 && shift < Integer.SIZE; shift += 7) {
      next = bytes[at++];
      stated |= (next & 0x7FL) << shift;
    }
    int count = unpackElements(bytes, at, from + length, output);
    return count == stated ? count : -1;
  }

  private static int unpackElements(byte[] bytes, int from, int end, byte[] output) {
    int at = from;
    int to = 0;
    while (at < end) {
      long word = LittleEndian.getLong(bytes, at);
      int tag = (int) word & 0xFF;
      int length = (tag >>> 2) + 1;
      if ((tag & 3) != LITERAL) {
        int distance;
        if ((tag & 3) == NEAR_REPEAT) {
          length = (tag >>> 2 & 7) + Repeats.SHORTEST;
          distance = tag >>> 5 << 8 | (int) word >>> 8 & 0xFF;
          at += 2;
        } else if ((tag & 3) == REPEAT) {
          distance = (int) word >>> 8 & 0xFFFF;
          at += 3;
        } else {
          distance = (int) (word >>> 8);
          at += 5;
        }
        Repeats.expand(output, to, distance, length);
      } else if (length < Long.BYTES) {
        LittleEndian.putLong(output, to, word >>> 8);
        at += 1 + length;
      } else {
        int more = Math.max(0, length - LONGEST_TAGGED_LITERAL);
        length = more == 0 ? length : (int) (word >>> 8 & (1L << 8 * more) - 1) + 1;
        Repeats.copy(bytes, at + 1 + more, output, to, length);
        at += 1 + more + length;
      }
      to += length;
    }
    return at == end ? to : -1;
  }

  /** Packs the start of an array, which needs no padding. */
  public static byte[] pack(byte[] bytes, int length) {
    Snappy packer = new Snappy(bytes, length);
    int left = length;
    for (; left >= 0x80; left >>>= 7) {
      packer.write(left | 0x80, 1);
    }
    packer.write(left, 1);
    packer.writeLiterals(Repeats.find(bytes, 0, length, Long.BYTES, packer::writeRepeat), length);
    return Arrays.copyOf(packer.packed, packer.size);
  }

  private void writeLiterals(int from, int to) {
    int last = to - from - 1;
    if (last >= LONGEST_TAGGED_LITERAL) {
      int more = (Integer.SIZE + 7 - Integer.numberOfLeadingZeros(last)) / Byte.SIZE;
      write((long) last << 8 | (LONGEST_TAGGED_LITERAL - 1 + more) << 2, 1 + more);
    } else if (last >= 0) {
      write(last << 2, 1);
    }
    System.arraycopy(bytes, from, packed, size, to - from);
    size += to - from;
  }

  private void writeRepeat(int literalsFrom, int literalsTo, int distance, int length) {
    writeLiterals(literalsFrom, literalsTo);
    for (int left = length; left > 0; left -= LONGEST_REPEAT) {
      int beyond = left - Repeats.SHORTEST;
      if (beyond >= 0 && beyond < 8 && distance < 1 << 11) {
        write((distance & 0xFF) << 8 | distance >>> 8 << 5 | beyond << 2 | NEAR_REPEAT, 2);
      } else {
        write(distance << 8 | (Math.min(left, LONGEST_REPEAT) - 1) << 2 | REPEAT, 3);
      }
    }
  }

  private void write(long word, int count) {
    LittleEndian.putLong(packed, size, word);
    size += count;
  }
}
