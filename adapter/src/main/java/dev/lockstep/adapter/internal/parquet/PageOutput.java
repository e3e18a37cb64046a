package dev.lockstep.adapter.internal.parquet;

import dev.lockstep.adapter.internal.io.LittleEndian;
import java.util.Arrays;

/** A growing array, to which the parts of a page are written. */
final class PageOutput {
  private byte[] bytes = new byte[256];
  private int size;

  byte[] bytes() {
    return bytes;
  }

  int size() {
    return size;
  }

  void clear() {
    size = 0;
  }

  byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  /** Writes the low {@code count} bytes of a value, least significant first. */
  void write(long value, int count) {
    reserve(Long.BYTES);
    LittleEndian.putLong(bytes, size, value);
    size += count;
  }

  void write(byte[] more, int count) {
    reserve(count);
    System.arraycopy(more, 0, bytes, size, count);
    size += count;
  }

  /** Writes numbers of up to 32 bits side by side, padded to a multiple of eight numbers. */
  void pack(int[] values, int count, int width) {
    long pending = 0;
    int bits = 0;
    for (int i = 0; i < (count + 7) / 8 * 8; i++) {
      pending |= (long) (i < count ? values[i] : 0) << bits;
      bits += width;
      write(pending, bits / Byte.SIZE);
      pending >>>= bits / Byte.SIZE * Byte.SIZE;
      bits %= Byte.SIZE;
    }
  }

  /** Writes numbers in the hybrid encoding: as one repeated run if it can, else as a packed one. */
  void writeRun(int[] values, int count, int width) {
    if (count == 0) {
      return;
    }
    boolean same = Arrays.stream(values, 0, count).allMatch(value -> value == values[0]);
    int header = same ? 2 * count : 2 * ((count + 7) / 8) + 1;
    for (; header >= 0x80; header >>>= 7) {
      write(header | 0x80, 1);
    }
    write(header, 1);
    if (same) {
      write(values[0], (width + 7) / 8);
    } else {
      pack(values, count, width);
    }
  }

  private void reserve(int count) {
    if (bytes.length - size < count) {
      bytes = Arrays.copyOf(bytes, Math.max(size + count, 2 * size));
    }
  }
}
