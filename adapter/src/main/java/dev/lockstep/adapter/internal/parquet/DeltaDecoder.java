package dev.lockstep.adapter.internal.parquet;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;

/** Reads integers that are stored as bit-packed differences, in blocks of miniblocks. */
final class DeltaDecoder implements PageDecoder {
  private final PageInput input;
  private final boolean narrow;
  private final int miniblocks;
  private final int miniblockSize;

  /** The values that are yet to be read. */
  private long left;

  private long last;
  private boolean started;
  private long leastDelta;
  private int widths;
  private int miniblock;
  private int width;
  private int unpacked;

  /** Reads values of 32 bits if {@code narrow}, whose sums wrap around at that size. */
  DeltaDecoder(PageInput input, boolean narrow) {
    long blockSize = input.readVarying();
    long parts = input.readVarying();
    check(
        parts > 0 && parts <= blockSize && blockSize < 1 << 30 && blockSize % (8 * parts) == 0,
        "a block of differences has an impossible size");
    this.input = input;
    this.narrow = narrow;
    this.miniblocks = (int) parts;
    this.miniblockSize = (int) (blockSize / parts);
    this.left = input.readVarying();
    this.last = input.readZigzag();
    this.miniblock = miniblocks;
    this.unpacked = miniblockSize;
  }

  /** Returns a decoder of the 32-bit integers at an input, and moves the input past them. */
  static DeltaDecoder detach(PageInput input) {
    DeltaDecoder decoder = new DeltaDecoder(input.copy(), true);
    DeltaDecoder skipper = new DeltaDecoder(input, true);
    for (long rest = skipper.left - 1; rest > 0; rest -= skipper.miniblockSize) {
      skipper.nextMiniblock();
    }
    skipper.leaveMiniblock();
    return decoder;
  }

  @Override
  public void read(long[] values, int offset, int count) {
    check(count <= left, "a page ends before its values do");
    left -= count;
    int at = offset;
    int end = offset + count;
    if (!started && count > 0) {
      values[at++] = last;
      started = true;
    }
    while (at < end) {
      if (unpacked == miniblockSize) {
        nextMiniblock();
        unpacked = 0;
      }
      int run = Math.min(end - at, miniblockSize - unpacked);
      input.unpack(unpacked, width, values, at, run);
      long value = last;
      for (int i = at; i < at + run; i++) {
        value += values[i] + leastDelta;
        values[i] = value;
      }
      last = value;
      unpacked += run;
      at += run;
    }
    for (int i = offset; narrow && i < end; i++) {
      values[i] = (int) values[i];
    }
  }

  private void nextMiniblock() {
    leaveMiniblock();
    if (miniblock == miniblocks) {
      leastDelta = input.readZigzag();
      widths = input.take(miniblocks);
      miniblock = 0;
    }
    width = input.bytes()[widths + miniblock++] & 0xFF;
    check(width <= Long.SIZE, "a difference has too many bits");
  }

  private void leaveMiniblock() {
    input.take((long) miniblockSize * width / Byte.SIZE);
  }
}
