package dev.lockstep.adapter.internal.text;

/**
 * The cells of one column in some rows, as ranges of a padded array of UTF-8.
 *
 * @param bounds has the start and the end of a cell at {@code first}, and at every {@code stride}
 *     after it
 */
public record Cells(byte[] bytes, int[] bounds, int first, int stride, int rows) {
  /**
   * Records are cut into about this many cells at a time, so that their bounds stay in the cache.
   */
  public static final int MOST_AT_ONCE = 1 << 15;

  int from(int row) {
    return bounds[first + row * stride];
  }

  int to(int row) {
    return bounds[first + row * stride + 1];
  }
}
