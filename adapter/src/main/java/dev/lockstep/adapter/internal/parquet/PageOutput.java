package dev.lockstep.adapter.internal.parquet;

import dev.lockstep.adapter.internal.io.ByteOutput;
import java.util.Arrays;

/** The parts of a page as they are written. */
final class PageOutput extends ByteOutput {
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
}
