package dev.lockstep.engine.internal.aggregate;

import java.util.Arrays;

/**
 * Finds the greatest of any range of some doubles, none of them NaN, in constant time. The values
 * are cut into blocks. Within a block each place knows the greatest up to it and from it on, and a
 * table has the greatest of every run of blocks whose length is a power of two.
 */
final class RangeMaxima {
  static final double LEAST = Double.NEGATIVE_INFINITY;

  private static final int BLOCK_BITS = 4;
  private static final int BLOCK = 1 << BLOCK_BITS;

  private double[] values = {};
  private double[] upTo = {};
  private double[] onFrom = {};

  /** A row of {@code blocks} for each length of run: 0, 1, 2, 4 and so on. */
  private double[] runs = {};

  private int blocks;

  /** Returns the array for the caller to put so many values in. */
  double[] values(int size) {
    blocks = size / BLOCK + 1;
    if (values.length < blocks * BLOCK) {
      values = new double[(blocks + blocks / 8) * BLOCK];
      upTo = new double[values.length];
      onFrom = new double[values.length];
    }
    Arrays.fill(values, size, blocks * BLOCK, LEAST);
    return values;
  }

  /** Writes the greatest value of each range, or {@link #LEAST} if it is empty. */
  void find(int[] from, int[] to, int count, double[] greatest) {
    int longest = 0;
    for (int range = 0; range < count; range++) {
      longest = Math.max(longest, to[range] - from[range]);
    }
    scanBlocks();
    tabulate(level(longest / BLOCK));
    for (int range = 0; range < count; range++) {
      greatest[range] = greatest(from[range], to[range] - 1);
    }
  }

  long bytes() {
    return Double.BYTES * (3L * values.length + runs.length);
  }

  private void scanBlocks() {
    for (int start = 0; start < blocks * BLOCK; start += BLOCK) {
      double rising = LEAST;
      double falling = LEAST;
      for (int i = 0; i < BLOCK; i++) {
        rising = Math.max(rising, values[start + i]);
        upTo[start + i] = rising;
        falling = Math.max(falling, values[start + BLOCK - 1 - i]);
        onFrom[start + BLOCK - 1 - i] = falling;
      }
    }
  }

  private void tabulate(int lastLevel) {
    int length = (Math.max(1, lastLevel) + 1) * blocks;
    runs = runs.length < length ? new double[length + length / 8] : runs;
    Arrays.fill(runs, 0, blocks, LEAST);
    for (int block = 0; block < blocks; block++) {
      runs[blocks + block] = onFrom[block * BLOCK];
    }
    for (int level = 2; level <= lastLevel; level++) {
      int half = runLength(level - 1);
      int shorter = (level - 1) * blocks;
      for (int at = shorter; at <= shorter + blocks - 2 * half; at++) {
        runs[at + blocks] = Math.max(runs[at], runs[at + half]);
      }
    }
  }

  private double greatest(int first, int last) {
    int firstWhole = (first >> BLOCK_BITS) + 1;
    int afterWhole = last >> BLOCK_BITS;
    if (afterWhole < firstWhole) {
      double best = LEAST;
      for (int place = first; place <= last; place++) {
        best = Math.max(best, values[place]);
      }
      return best;
    }
    int level = level(afterWhole - firstWhole);
    int row = level * blocks;
    return Math.max(
        Math.max(onFrom[first], upTo[last]),
        Math.max(runs[row + firstWhole], runs[row + afterWhole - runLength(level)]));
  }

  /** Returns the row of the table whose runs cover so many blocks with two of them. */
  private static int level(int blockCount) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(blockCount);
  }

  private static int runLength(int level) {
    return 1 << level >> 1;
  }
}
