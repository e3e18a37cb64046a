package dev.lockstep.engine.internal;

import dev.lockstep.engine.TimeRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Says that an operator's rows ascend by a time that is never NULL, and that reading a range of it
 * costs about as much as the rows in the range. Joins use it to seek, and threads to share work.
 *
 * @param column the output column that holds the time, or -1 if it is not among the output. It may
 *     then be no time at all, but only the rows' place in their table.
 * @param resident whether the batches are a table's own memory, which costs nothing to skip or keep
 * @param cuts given a number of parts, returns ascending times at which the second and later parts
 *     of about equal work begin; fewer, or none, if the input is too small to be worth cutting
 * @param span where the rows are expected to lie, which guides cutting and promises nothing
 * @param cheapParts into how many parts the rows can be cut at next to no cost, or 0 if unknown
 */
public record Timeline(
    int column, boolean resident, IntFunction<long[]> cuts, TimeRange span, int cheapParts) {
  /** How finely rows are cut in order to find the cuts that fall within a range. */
  private static final int PIECES = 1024;

  public Timeline(int column, boolean resident, IntFunction<long[]> cuts, TimeRange span) {
    this(column, resident, cuts, span, 0);
  }

  /**
   * Cuts a range into up to {@code parts}, each of {@code leastPieces} or more of the finest
   * pieces.
   */
  public static long[] cutsWithin(
      IntFunction<long[]> cuts, TimeRange range, int parts, int leastPieces) {
    long[] inside =
        Arrays.stream(cuts.apply(PIECES))
            .filter(cut -> cut > range.first() && cut <= range.last())
            .toArray();
    // The pieces at the two ends may be tiny, so only those between cuts count as work.
    long[] chosen = new long[Math.max(0, Math.min(parts, (inside.length - 1) / leastPieces) - 1)];
    Arrays.setAll(chosen, i -> inside[(i + 1) * inside.length / (chosen.length + 1)]);
    return chosen;
  }

  /** Returns the timeline of an operator that computes its rows from those on this one. */
  public Timeline derived(int outputColumn) {
    return new Timeline(outputColumn, false, cuts, span);
  }

  /** Does the same for an operator that needs nothing to begin a range, and may copy nothing. */
  public Timeline rowByRow(int outputColumn, boolean sameMemory) {
    return new Timeline(outputColumn, resident && sameMemory, cuts, span, cheapParts);
  }

  /** Returns adjoining ranges that cover all time: at least one, and at most {@code parts}. */
  public List<TimeRange> ranges(int parts) {
    List<TimeRange> ranges = new ArrayList<>();
    long first = Long.MIN_VALUE;
    for (long cut : cuts.apply(parts)) {
      if (cut > first) {
        ranges.add(new TimeRange(first, cut - 1));
        first = cut;
      }
    }
    ranges.add(new TimeRange(first, Long.MAX_VALUE));
    return ranges;
  }
}
