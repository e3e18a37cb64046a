package dev.lockstep.adapter.internal.compression;

import dev.lockstep.adapter.internal.io.LittleEndian;

/** Finds and expands the repeats of earlier bytes, of which Snappy and LZ4 are made. */
final class Repeats {
  static final int SHORTEST = 4;
  private static final int FURTHEST = 0xFFFF;
  private static final int MOST_HASH_BITS = 14;
  private static final int MIXER = 0x9E3779B1;

  /** After so many places without a repeat, the search takes longer steps. */
  private static final int PATIENCE = 32;

  private Repeats() {}

  /** Takes bytes as they are, and then a repeat. */
  interface Sink {
    void accept(int literalsFrom, int literalsTo, int distance, int length);
  }

  /**
   * Reports the repeats in some bytes, and returns where the bytes after the last one begin.
   *
   * @param margin how many bytes at the end to leave out of any repeat; at least 8
   */
  static int find(byte[] bytes, int from, int to, int margin, Sink sink) {
    int bits = Math.min(MOST_HASH_BITS, Integer.SIZE - Integer.numberOfLeadingZeros(to - from | 1));
    int[] latest = new int[1 << bits];
    int end = to - margin;
    int pending = from;
    int at = from + 1;
    for (int misses = PATIENCE; at + SHORTEST <= end; ) {
      int word = LittleEndian.getInt(bytes, at);
      int slot = word * MIXER >>> (Integer.SIZE - bits);
      int earlier = from + latest[slot];
      latest[slot] = at - from;
      if (at - earlier > FURTHEST || LittleEndian.getInt(bytes, earlier) != word) {
        at += misses++ / PATIENCE;
        continue;
      }
      int length = SHORTEST;
      for (int same = Long.BYTES; same == Long.BYTES && at + length < end; length += same) {
        long differences =
            LittleEndian.getLong(bytes, earlier + length)
                ^ LittleEndian.getLong(bytes, at + length);
        same = Long.numberOfTrailingZeros(differences) / Byte.SIZE;
      }
      length = Math.min(length, end - at);
      sink.accept(pending, at, at - earlier, length);
      at += length;
      pending = at;
      misses = PATIENCE;
    }
    return pending;
  }

  /** Writes a repeat, which may overlap what it repeats, and up to 7 bytes of no meaning. */
  static void expand(byte[] output, int to, int distance, int length) {
    int from = to - distance;
    if (distance >= Long.BYTES) {
      LittleEndian.putLong(output, to, LittleEndian.getLong(output, from));
      for (int done = Long.BYTES; done < length; done += Long.BYTES) {
        LittleEndian.putLong(output, to + done, LittleEndian.getLong(output, from + done));
      }
    } else {
      expandShortPattern(output, to, distance, length);
    }
  }

  private static void expandShortPattern(byte[] output, int to, int distance, int length) {
    if (distance <= 0) {
      throw new IllegalArgumentException("a repeat does not look back");
    }
    long pattern = LittleEndian.getLong(output, to - distance) & (1L << Byte.SIZE * distance) - 1;
    for (int bits = Byte.SIZE * distance; bits < Long.SIZE; bits *= 2) {
      pattern |= pattern << bits;
    }
    int step = Long.BYTES - Long.BYTES % distance;
    for (int done = 0; done < length; done += step) {
      LittleEndian.putLong(output, to + done, pattern);
    }
  }

  /** Copies bytes, and perhaps up to 16 more. */
  static void copy(byte[] bytes, int from, byte[] output, int to, int length) {
    if (length >= 0 && length <= 2 * Long.BYTES) {
      LittleEndian.putLong(output, to, LittleEndian.getLong(bytes, from));
      LittleEndian.putLong(output, to + Long.BYTES, LittleEndian.getLong(bytes, from + Long.BYTES));
    } else {
      System.arraycopy(bytes, from, output, to, length);
    }
  }
}
