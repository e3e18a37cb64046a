package dev.lockstep.engine.internal.aggregate;

/**
 * Many ranges, which may overlap, of one list of a batch's rows.
 *
 * @param rows the row at each of the first {@code size} places of the list
 * @param from the first place of each of {@code count} ranges
 * @param to the place after each range's last
 * @param pads whether an empty range stands for one row of NULLs
 */
public record RowRanges(int[] rows, int size, int[] from, int[] to, int count, boolean pads) {
  /** The most working memory that an accumulator takes for each place. */
  public static final int BYTES_PER_PLACE = 48;
}
