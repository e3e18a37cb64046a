package dev.lockstep.adapter.internal.parquet;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;

import java.util.Arrays;

/** Reads Parquet's mix of repeated and bit-packed runs, which holds levels and dictionary ids. */
final class HybridDecoder {
  private final PageInput input;
  private final int width;
  private long left;
  private boolean packed;
  private long repeated;
  private long unpacked;

  HybridDecoder(PageInput input, int width) {
    check(width <= Integer.SIZE, "a run has too many bits");
    this.input = input;
    this.width = width;
  }

  /** Moves past {@code count} values if they are in one run of {@code value}, and says so. */
  boolean skipIfAll(long value, int count) {
    startRunIfDue();
    boolean all = !packed && repeated == value && left >= count;
    left -= all ? count : 0;
    return all;
  }

  /** Reads numbers, none of which is negative. */
  void read(int[] values, int offset, int count) {
    int done = 0;
    while (done < count) {
      startRunIfDue();
      int run = (int) Math.min(left, count - done);
      if (packed) {
        input.unpack(unpacked, width, values, offset + done, run);
        unpacked += run;
      } else {
        Arrays.fill(values, offset + done, offset + done + run, (int) repeated);
      }
      left -= run;
      done += run;
    }
    for (int i = offset; width == Integer.SIZE && i < offset + count; i++) {
      check(values[i] >= 0, "a number in a run is too large");
    }
  }

  void skip(int count) {
    for (int done = 0; done < count; ) {
      startRunIfDue();
      int run = (int) Math.min(left, count - done);
      unpacked += packed ? run : 0;
      left -= run;
      done += run;
    }
  }

  private void startRunIfDue() {
    while (left == 0) {
      input.take(unpacked * width / Byte.SIZE);
      unpacked = 0;
      long header = input.readVarying();
      check(header >>> Integer.SIZE == 0, "a run is too long");
      packed = (header & 1) == 1;
      left = packed ? 8 * (header >>> 1) : header >>> 1;
      repeated = 0;
      for (int shift = 0; !packed && shift < width; shift += Byte.SIZE) {
        repeated |= (long) input.readByte() << shift;
      }
      check(repeated <= Integer.MAX_VALUE, "a number in a run is too large");
    }
  }
}
