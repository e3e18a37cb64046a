package dev.lockstep.engine.internal.time;

import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;

/** The times that a text such as {@code 2024-03-[01..05]T09:30;6h} names. */
public final class Periods {
  /** Ascending and apart; each has its start and not its end. */
  private final List<Range<Instant>> ranges;

  private Periods(List<Range<Instant>> ranges) {
    this.ranges = ranges;
  }

  /**
   * Reads a period, and fails with the cause if the text is none.
   *
   * @param zone applies where the text names none
   */
  public static Periods parse(String text, Instant now, ZoneId zone) {
    return new Periods(
        ImmutableRangeSet.unionOf(new PeriodScanner(text, now, zone).ranges()).asRanges().asList());
  }

  /** Returns whether a text names other times as the clock moves on. */
  public static boolean readsClock(String text) {
    return text.indexOf('$') >= 0;
  }

  public List<Range<Instant>> ranges() {
    return ranges;
  }

  /** Returns the same times as the ticks of a timestamp, without those that it cannot hold. */
  public Ticks ticks(int digits) {
    Instant least = Timestamps.toInstant(Long.MIN_VALUE, digits);
    Instant greatest = Timestamps.toInstant(Long.MAX_VALUE, digits);
    long[] firsts = new long[ranges.size()];
    long[] lasts = new long[ranges.size()];
    int count = 0;
    for (Range<Instant> range : ranges) {
      Instant start = range.lowerEndpoint();
      Instant last = range.upperEndpoint().minusNanos(1);
      if (!start.isAfter(greatest) && !last.isBefore(least)) {
        firsts[count] =
            start.isAfter(least)
                ? Timestamps.fromInstant(start.minusNanos(1), digits) + 1
                : Long.MIN_VALUE;
        lasts[count] =
            last.isBefore(greatest) ? Timestamps.fromInstant(last, digits) : Long.MAX_VALUE;
        count += firsts[count] <= lasts[count] ? 1 : 0;
      }
    }
    return new Ticks(Arrays.copyOf(firsts, count), Arrays.copyOf(lasts, count));
  }

  /** Ranges of ticks with both their ends, for one thread. */
  public static final class Ticks {
    private final long[] firsts;
    private final long[] lasts;

    /** The range that was looked at last, where the next of ascending times is likely to be. */
    private int recent;

    private Ticks(long[] firsts, long[] lasts) {
      this.firsts = firsts;
      this.lasts = lasts;
    }

    public boolean isEmpty() {
      return firsts.length == 0;
    }

    public long first() {
      return firsts[0];
    }

    public long last() {
      return lasts[lasts.length - 1];
    }

    public boolean contains(long time) {
      if (isEmpty() || time < first()) {
        return false;
      }
      if (time < firsts[recent] || (recent + 1 < firsts.length && time >= firsts[recent + 1])) {
        int found = Arrays.binarySearch(firsts, time);
        recent = found >= 0 ? found : -found - 2;
      }
      return time <= lasts[recent];
    }
  }
}
