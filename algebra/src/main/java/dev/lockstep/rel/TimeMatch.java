package dev.lockstep.rel;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Which probe rows a driver row of a time join gets. The candidates are the probe rows with equal
 * keys, a time between the bounds, and for which the join's condition holds; {@code pick} chooses
 * among them. A NULL time matches nothing. Columns are counted within their own input.
 *
 * @param driverTime a column of any sortable type, or -1 if the join does not look at times
 * @param probeTime a column of the same type, except that timestamps may differ in their digits
 * @param low the earliest probe time, relative to the driver's; null if there is no limit
 * @param high the latest probe time, relative to the driver's; null if there is no limit
 * @param limit how many rows to pick, or {@link #NO_LIMIT}
 * @param withTies whether rows as near as the last one picked come too
 * @param ignoreNulls whether each probe column takes its nearest non-NULL value among candidates
 */
public record TimeMatch(
    Pick pick,
    int driverTime,
    int probeTime,
    @Nullable Bound low,
    @Nullable Bound high,
    List<Key> keys,
    int limit,
    boolean withTies,
    boolean ignoreNulls) {
  public static final int NO_LIMIT = Integer.MAX_VALUE;

  /** Returns the match of a join that looks at nothing but its condition. */
  public static TimeMatch onCondition(int limit) {
    return new TimeMatch(Pick.EARLIEST, -1, -1, null, null, List.of(), limit, false, false);
  }

  /** Returns whether every candidate is a match, as in an ordinary join. */
  public boolean takesAll() {
    return pick == Pick.EARLIEST && limit == NO_LIMIT && !ignoreNulls;
  }

  /** Returns the same match for inputs whose columns have moved. Neither function is given -1. */
  public TimeMatch renumber(IntUnaryOperator driver, IntUnaryOperator probe) {
    return new TimeMatch(
        pick,
        driverTime < 0 ? -1 : driver.applyAsInt(driverTime),
        probeTime < 0 ? -1 : probe.applyAsInt(probeTime),
        low == null ? null : low.renumber(driver),
        high == null ? null : high.renumber(driver),
        keys.stream()
            .map(k -> new Key(driver.applyAsInt(k.driver), probe.applyAsInt(k.probe), k.nullsMatch))
            .toList(),
        limit,
        withTies,
        ignoreNulls);
  }

  /** How matches are chosen among the candidates. They are always output oldest first. */
  public enum Pick {
    /** The first rows in time order; among equal times, those stored first. */
    EARLIEST,
    /** The last rows in time order; among equal times, those stored last. */
    LATEST,
    /** The closest rows in either direction; at equal distance, the earlier. */
    NEAREST,
    /** An exact hit, or else one row whose DOUBLE columns, keys apart, lie between two rows'. */
    INTERPOLATE,
    /**
     * Every candidate; and unless one lies exactly on the lower bound, also the last row before
     * that bound that would otherwise be a candidate.
     */
    PREVAILING,
    /** Each row of either side with the latest row so far of the other. */
    SPLICE
  }

  /** An equality between two columns of one type. */
  public record Key(int driver, int probe, boolean nullsMatch) {}

  /**
   * The driver's time, moved by the sum of three offsets.
   *
   * @param months calendar months
   * @param amount nanoseconds if the times are timestamps, else the time column's own units
   * @param column a BIGINT driver column of further nanoseconds, or -1; NULL there matches nothing
   */
  public record Bound(int months, long amount, int column, boolean inclusive) {
    public static final Bound INCLUSIVE = new Bound(0, 0, -1, true);
    public static final Bound EXCLUSIVE = new Bound(0, 0, -1, false);

    private Bound renumber(IntUnaryOperator driver) {
      return column < 0 ? this : new Bound(months, amount, driver.applyAsInt(column), inclusive);
    }
  }
}
